<ServerManagerConfiguration>
  <ProxyGroup name="representations">
    <!-- A proxy keeps only its last Hints, so no other extension of this one may have any. -->
    <Extension name="HyperTreeGridRepresentation">
      <Hints>
        <InitializationHelper class="vtkSMCoppiceDisplayDefaults" />
      </Hints>
    </Extension>

    <!-- The parts of a display that take no HyperTreeGrid. -->
    <Extension name="DataLabelRepresentation">
      <Property name="CoppiceUpdatedByView" si_class="vtkSICoppiceUpdatedByView" is_internal="1" />
    </Extension>
    <Extension name="PointGaussianRepresentation">
      <Property name="CoppiceUpdatedByView" si_class="vtkSICoppiceUpdatedByView" is_internal="1" />
    </Extension>
    <Extension name="PolarAxesRepresentation">
      <Property name="CoppiceUpdatedByView" si_class="vtkSICoppiceUpdatedByView" is_internal="1" />
    </Extension>
  </ProxyGroup>
</ServerManagerConfiguration>
