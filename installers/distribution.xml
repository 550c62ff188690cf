<?xml version="1.0" encoding="UTF-8"?>
<installer-gui-script minSpecVersion="2">
  <title>yo @@version@@</title>
  <!-- Without arm64 here, Installer asks for Rosetta on Apple silicon. -->
  <options customize="never" require-scripts="false" hostArchitectures="x86_64,arm64"/>
  <domains enable_localSystem="true" enable_currentUserHome="false" enable_anywhere="false"/>
  <volume-check script="true">
    <allowed-os-versions>
      <os-version min="13.0"/>
    </allowed-os-versions>
  </volume-check>
  <choices-outline>
    <line choice="yo"/>
  </choices-outline>
  <choice id="yo" title="yo" visible="false">
    <pkg-ref id="@@identifier@@"/>
  </choice>
  <pkg-ref id="@@identifier@@" version="@@version@@" onConclusion="none">@@component@@</pkg-ref>
</installer-gui-script>
