<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/chladni/Chladni/shaders">
    <file>line.geom</file>
    <file>scene.frag</file>
    <file>scene.vert</file>
  </gresource>
</gresources>
