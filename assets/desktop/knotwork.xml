<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-knotwork">
    <comment>Knotwork design</comment>
    <sub-class-of type="application/json"/>
    <icon name="knotwork"/>
    <glob pattern="*.knot"/>
  </mime-type>
</mime-info>
