<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-chladni-model">
    <comment>Chladni model</comment>
    <sub-class-of type="application/json"/>
    <icon name="org.chladni.Chladni"/>
    <glob pattern="*.chladni"/>
    <magic priority="60">
      <match type="string" offset="0:64" value="&quot;chladni-model&quot;"/>
    </magic>
  </mime-type>
</mime-info>
