<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.chladni.Chladni</id>
  <name>Chladni</name>
  <summary>Finite elements for structural dynamics</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <description>
    <p>Build or open a model of a structure, solve it, watch its modes and time histories move, and export figures that are fit for a journal.</p>
    <p>Chladni finds natural frequencies, Campbell diagrams, static and dynamic response, buckling, temperatures and large displacements. It reads decks of Abaqus, CalculiX, Nastran, MAFE, STARS and SAP IV.</p>
  </description>
  <launchable type="desktop-id">org.chladni.Chladni.desktop</launchable>
  <provides>
    <binary>chladni</binary>
    <mediatype>application/x-chladni-model</mediatype>
  </provides>
  <content_rating type="oars-1.1"/>
</component>
