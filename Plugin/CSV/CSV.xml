<ServerManagerConfiguration>
  <!-- Not an extension of CSVReader itself, which would lose its hints and so its file types. -->
  <ProxyGroup name="internal_sources">
    <Extension name="CSVReaderCore">
      <CoppiceSubclassProperty name="CoppiceSubclass" si_class="vtkSIProperty" is_internal="1"
                               superclass="vtkDelimitedTextReader" subclass="vtkCoppiceCSVReader" />
    </Extension>
  </ProxyGroup>
</ServerManagerConfiguration>
