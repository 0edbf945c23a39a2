<ServerManagerConfiguration>
  <ProxyGroup name="representations">
    <RepresentationProxy name="CoppiceVolumeRepresentation" class="vtkCoppiceVolumeRepresentation"
                         processes="client|renderserver|dataserver"
                         base_proxygroup="coppice_bases" base_proxyname="RayCastRepresentation">
      <Documentation>Volume rendering of a 3D HyperTreeGrid, by casting rays through its trees.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        <DataTypeDomain name="input_type">
          <DataType value="vtkHyperTreeGrid" />
        </DataTypeDomain>
      </InputProperty>

      <ProxyProperty name="ScalarOpacityFunction" command="SetScalarOpacity">
        <ProxyGroupDomain name="groups">
          <Group name="piecewise_functions" />
        </ProxyGroupDomain>
        <Documentation>The opacity of each value, from the Color Map Editor.</Documentation>
      </ProxyProperty>
      <DoubleVectorProperty name="ScalarOpacityUnitDistance" command="SetScalarOpacityUnitDistance"
                            number_of_elements="1" default_values="1">
        <BoundsDomain name="bounds" mode="scaled_extent" scale_factor="0.1">
          <RequiredProperties>
            <Property function="Input" name="Input" />
          </RequiredProperties>
        </BoundsDomain>
        <Documentation>The thickness, in the data's units, at which a layer has the opacity that the
        transfer function gives. Raise it to see deeper.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="BlendMode" command="SetBlendMode" number_of_elements="1"
                         default_values="0">
        <EnumerationDomain name="enum">
          <Entry text="Composite" value="0" />
          <Entry text="Maximum Intensity" value="1" />
        </EnumerationDomain>
        <Documentation>Composite adds up the cells along a ray, front to back. Maximum Intensity
        shows the colour and opacity of the greatest value along it.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="VolumePixelThreshold" command="SetPixelThreshold"
                            number_of_elements="1" default_values="1">
        <DoubleRangeDomain name="range" min="0" max="16" />
        <Documentation>A node up to this many pixels wide is drawn in place of its leaves, with
        their mean, or their maximum for Maximum Intensity. At 0, rays reach every leaf.
        </Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="InteractiveRaySpacing" command="SetInteractiveRaySpacing"
                         number_of_elements="1" default_values="2">
        <IntRangeDomain name="range" min="1" max="16" />
        <Documentation>While the camera is dragged, one ray serves this many pixels in each
        direction.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="ClientCellBudget" command="SetClientCellBudget"
                         number_of_elements="1" default_values="4000000">
        <IntRangeDomain name="range" min="0" />
        <Documentation>When a client renders a server's data, it gets as many levels as fit this
        number of cells, at 16 bytes each.</Documentation>
      </IntVectorProperty>
    </RepresentationProxy>

    <Extension name="HyperTreeGridRepresentation">
      <RepresentationType subproxy="CoppiceVolumeRepresentation" text="Coppice Volume" />
      <SubProxy>
        <Proxy name="CoppiceVolumeRepresentation" proxygroup="representations"
               proxyname="CoppiceVolumeRepresentation" />
        <ShareProperties subproxy="SurfaceRepresentation">
          <Exception name="Input" />
        </ShareProperties>
        <ExposedProperties>
          <PropertyGroup label="Coppice Volume">
            <Property name="ScalarOpacityFunction" panel_visibility="never" />
            <Property name="BlendMode" panel_visibility="default" />
            <Property name="ScalarOpacityUnitDistance" panel_visibility="default" />
            <Property name="VolumePixelThreshold" panel_visibility="advanced" />
            <Property name="InteractiveRaySpacing" panel_visibility="advanced" />
            <Property name="ClientCellBudget" panel_visibility="advanced" />
            <Hints>
              <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                       property="Representation" value="Coppice Volume" />
            </Hints>
          </PropertyGroup>
        </ExposedProperties>
      </SubProxy>
    </Extension>
  </ProxyGroup>
</ServerManagerConfiguration>
