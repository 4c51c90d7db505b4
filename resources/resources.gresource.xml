<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/chladni/Chladni">
    <file>examples/block.chladni</file>
    <file>examples/plate.chladni</file>
    <file>examples/tube.chladni</file>
    <file>style.css</file>
    <file>ui/inspector.ui</file>
    <file>ui/player.ui</file>
    <file>ui/status_bar.ui</file>
    <file>ui/viewport.ui</file>
    <file>ui/welcome.ui</file>
    <file>ui/window.ui</file>
  </gresource>
</gresources>
