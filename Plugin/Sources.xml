<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <SourceProxy name="CoppiceSource" label="Coppice Source" class="vtkCoppiceSource">
      <Documentation short_help="Generate a HyperTreeGrid."
                     long_help="Generate a wavy shell, a Mandelbrot set or a moving blast as a HyperTreeGrid.">
        Every cell holds the model's value at its centre, in the array "value". The blast changes
        with time, and also has "pressure" and "velocity".
      </Documentation>
      <IntVectorProperty name="Model" command="SetModel" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry text="Shell" value="0" />
          <Entry text="Mandelbrot" value="1" />
          <Entry text="Blast" value="2" />
        </EnumerationDomain>
        <Documentation>Shell is the signed distance to a wavy sphere, Mandelbrot the iterations
        before escape in 2D, and Blast the density of an expanding shock.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Levels" command="SetLevels" number_of_elements="1"
                         default_values="5">
        <IntRangeDomain name="range" min="1" />
        <Documentation>The number of levels, with the roots. Each level more makes about four times
        the cells, or nine with branch factor 3.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="BranchFactor" command="SetBranchFactor" number_of_elements="1"
                         default_values="2">
        <IntRangeDomain name="range" min="2" max="3" />
        <Documentation>Into how many parts a cell is split along each axis.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="RootCells" command="SetRootCells" number_of_elements="3"
                         default_values="8 8 8">
        <IntRangeDomain name="range" min="1 1 1" />
        <Documentation>The number of roots along X, Y and Z. The Mandelbrot set ignores the
        last.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="NumberOfTimeSteps" command="SetNumberOfTimeSteps"
                         number_of_elements="1" default_values="21" panel_visibility="advanced">
        <IntRangeDomain name="range" min="1" />
        <Documentation>How many times from 0 to 1 the blast offers.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Model"
                                   value="2" />
        </Hints>
      </IntVectorProperty>
      <DoubleVectorProperty name="TimestepValues" information_only="1" repeatable="1">
        <TimeStepsInformationHelper />
      </DoubleVectorProperty>
      <Hints>
        <ShowInMenu category="Coppice" />
        <View type="RenderView" />
        <PipelineIcon name="GEOMETRY" />
        <RepresentationType view="RenderView" type="Coppice Surface" />
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
