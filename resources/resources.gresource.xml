<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/chladni/Chladni">
    <file>examples/bell.chladni</file>
    <file>examples/fan.chladni</file>
    <file>examples/fork.chladni</file>
    <file>examples/plate.chladni</file>
    <file>examples/rotor.chladni</file>
    <file>style.css</file>
    <file>templates/beam.journal</file>
    <file>templates/bladed-disc.journal</file>
    <file>templates/block.journal</file>
    <file>templates/cylinder.journal</file>
    <file>templates/empty.journal</file>
    <file>templates/frame.journal</file>
    <file>templates/plate.journal</file>
    <file>templates/rotor.journal</file>
    <file>ui/draw_bar.ui</file>
    <file>ui/inspector.ui</file>
    <file>ui/mesh_table.ui</file>
    <file>ui/player.ui</file>
    <file>ui/select_bar.ui</file>
    <file>ui/status_bar.ui</file>
    <file>ui/viewport.ui</file>
    <file>ui/welcome.ui</file>
    <file>ui/window.ui</file>
  </gresource>
</gresources>
