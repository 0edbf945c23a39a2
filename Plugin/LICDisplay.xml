<ServerManagerConfiguration>
  <ProxyGroup name="representations">
    <RepresentationProxy name="CoppiceLICRepresentation" class="vtkCoppiceLICRepresentation"
                         processes="client|renderserver|dataserver"
                         base_proxygroup="coppice_bases" base_proxyname="RayCastRepresentation">
      <Documentation>Shows a 3D flow as streaks, by line integral convolution.</Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        <InputArrayDomain name="vectors" attribute_type="any-except-field" number_of_components="3"
                          optional="1" />
        <InputArrayDomain name="scalars" attribute_type="any-except-field" optional="1" />
      </InputProperty>
      <StringVectorProperty name="SelectInputVectors" label="Vectors" command="SetInputArrayToProcess"
                            number_of_elements="5" element_types="0 0 0 0 2"
                            default_values_delimiter=";" default_values="1;0;0;0;">
        <ArrayListDomain name="array_list" attribute_type="Vectors" input_domain_name="vectors">
          <RequiredProperties>
            <Property function="Input" name="Input" />
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>The flow: three components, on points or on cells.</Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="BandArray" label="Band Array" command="SetInputArrayToProcess"
                            number_of_elements="5" element_types="0 0 0 0 2"
                            default_values_delimiter=";" default_values="2;0;0;0;None">
        <ArrayListDomain name="array_list" none_string="None" input_domain_name="scalars">
          <RequiredProperties>
            <Property function="Input" name="Input" />
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>An array that picks what shows, such as a temperature.</Documentation>
      </StringVectorProperty>
      <DoubleVectorProperty name="KernelLength" command="SetKernelLength" number_of_elements="1"
                            default_values="0">
        <DoubleRangeDomain name="range" min="0" />
        <Documentation>The length of a streak, in the data's units. 0 gives 12 grains of
        noise.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="NoiseFrequency" command="SetNoiseFrequency"
                            number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0" />
        <Documentation>Grains of noise per unit of length. 0 gives about 64 across the
        data.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="Sparsity" command="SetSparsity" number_of_elements="1"
                            default_values="0.985">
        <DoubleRangeDomain name="range" min="0" max="0.999" />
        <Documentation>The fraction of the grains that are empty. Raise it to see
        deeper.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="Kernel" command="SetKernel" number_of_elements="1"
                         default_values="1">
        <EnumerationDomain name="enum">
          <Entry text="Box" value="0" />
          <Entry text="Smooth" value="1" />
          <Entry text="Asymmetric" value="2" />
        </EnumerationDomain>
        <Documentation>Smooth tapers both ends of a streak. Asymmetric makes its downstream end the
        brightest.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Seed" command="SetSeed" number_of_elements="1" default_values="0">
        <Documentation>Another seed gives other noise.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="Density" command="SetDensity" number_of_elements="1"
                            default_values="8">
        <DoubleRangeDomain name="range" min="0" />
        <Documentation>How opaque a streak is: the optical depth of one grain at its
        core.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="Band" command="SetBand" number_of_elements="2"
                            default_values="0 1">
        <ArrayRangeDomain name="range">
          <RequiredProperties>
            <Property function="Input" name="Input" />
            <Property function="ArraySelection" name="BandArray" />
          </RequiredProperties>
        </ArrayRangeDomain>
        <Documentation>Only where the band array lies between these is LIC computed and
        shown. The reset button gives the array's range.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="Slowest" command="SetSlowest" number_of_elements="1"
                            default_values="0.01">
        <DoubleRangeDomain name="range" min="0" max="1" />
        <Documentation>Flow below this fraction of the greatest speed is hidden.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="SampleSpacing" command="SetSampleSpacing" number_of_elements="1"
                            default_values="0.33">
        <DoubleRangeDomain name="range" min="0.05" max="2" />
        <Documentation>The distance between the samples of a ray, in grains of
        noise.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="LineTolerance" command="SetLineTolerance" number_of_elements="1"
                            default_values="0.15">
        <DoubleRangeDomain name="range" min="0" max="1" />
        <Documentation>A sample's field line is interpolated from lines nearby where that seems to
        err by less than this, in grains of noise. 0 traces every line, which is
        slower.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="InteractiveRaySpacing" command="SetInteractiveRaySpacing"
                         number_of_elements="1" default_values="4">
        <IntRangeDomain name="range" min="1" max="16" />
        <Documentation>While the camera is dragged, one ray serves this many pixels in each
        direction.</Documentation>
      </IntVectorProperty>
    </RepresentationProxy>
  </ProxyGroup>
  <ProxyGroup name="internal_representations">
    <Extension name="PVRepresentationBase">
      <RepresentationType subproxy="CoppiceLICRepresentation" text="Coppice LIC" />
      <SubProxy>
        <Proxy name="CoppiceLICRepresentation" proxygroup="representations"
               proxyname="CoppiceLICRepresentation" />
        <ShareProperties subproxy="SurfaceRepresentation">
          <Exception name="Input" />
        </ShareProperties>
        <ExposedProperties>
          <PropertyGroup label="Coppice LIC">
            <Property name="SelectInputVectors" exposed_name="LICVectors"
                      panel_visibility="default" />
            <Property name="KernelLength" exposed_name="LICKernelLength"
                      panel_visibility="default" />
            <Property name="NoiseFrequency" exposed_name="LICNoiseFrequency"
                      panel_visibility="default" />
            <Property name="Sparsity" exposed_name="LICSparsity"
                      panel_visibility="default" />
            <Property name="Kernel" exposed_name="LICKernel"
                      panel_visibility="default" />
            <Property name="Seed" exposed_name="LICSeed"
                      panel_visibility="advanced" />
            <Property name="Density" exposed_name="LICDensity"
                      panel_visibility="default" />
            <Property name="BandArray" exposed_name="LICBandArray"
                      panel_visibility="default" />
            <Property name="Band" exposed_name="LICBand"
                      panel_visibility="default" />
            <Property name="Slowest" exposed_name="LICSlowest"
                      panel_visibility="default" />
            <Property name="SampleSpacing" exposed_name="LICSampleSpacing"
                      panel_visibility="advanced" />
            <Property name="LineTolerance" exposed_name="LICLineTolerance"
                      panel_visibility="advanced" />
            <Property name="InteractiveRaySpacing" exposed_name="LICInteractiveRaySpacing"
                      panel_visibility="advanced" />
            <Hints>
              <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                       property="Representation" value="Coppice LIC" />
            </Hints>
          </PropertyGroup>
        </ExposedProperties>
      </SubProxy>
    </Extension>
  </ProxyGroup>
</ServerManagerConfiguration>
