//! The real app, driven with the pointer and the keyboard and with no display.

mod canvas;
mod driver;
mod files;
mod panels;
mod screenshots;
mod tools;
