<?xml version="1.0" encoding="UTF-8"?>
<extendedFeatureModel>
  <properties><graphics key="layout" value="horizontal"/></properties>
  <struct>
    <and abstract="true" name="Lamp">
      <attribute name="price" type="double" value="-1.5"/>
      <alt mandatory="true" name="Bulb">
        <description>one <b>kind</b></description>
        <feature mandatory="true" name="LED"/>
        <feature name="Halogen 12.5 V"/>
      </alt>
      <feature hidden="true" name="Dimmer"/>
      <or mandatory="false" name="Type">
        <feature name="Desk"/>
        <feature name="Wall"/>
      </or>
    </and>
  </struct>
  <constraints>
    <rule><tags>power</tags><imp><var>Dimmer</var><disj><not><var>LED</var></not><var>Type</var></disj></imp></rule>
    <rule><eq><conj><var>Desk</var><var>Wall</var></conj><var>
      Dimmer
    </var></eq></rule>
  </constraints>
  <featureOrder userDefined="true"><feature name="Wall"/></featureOrder>
</extendedFeatureModel>
