//! The real app, driven with the pointer and the keyboard and with no display.

mod cad_jobs;
mod canvas;
mod checked;
mod drafting_jobs;
mod drawing;
mod driver;
mod files;
mod following;
mod implicit_jobs;
mod labels;
mod lessons;
mod monkey;
mod panels;
mod part_jobs;
mod safety;
mod screenshots;
mod solids;
mod space;
mod t_spline_jobs;
mod tools;
