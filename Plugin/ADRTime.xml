<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="CoppiceADRTimeSelect" label="Coppice ADR Time Select"
                 class="vtkCoppiceADRTimeSelect">
      <Documentation short_help="Analysis-Driven Refinement (ADR): keep the steps and variables that matter."
                     long_help="Choose time steps, and variables within them, by how much they have changed.">
        Each decision uses only the past, as it must in situ. The series has only what is kept, so
        Save Data stores only that. All steps are read once, as soon as the filter is made.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources" />
          <Group name="filters" />
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet" />
          <DataType value="vtkHyperTreeGrid" />
        </DataTypeDomain>
        <InputArrayDomain name="arrays" attribute_type="any-except-field" optional="1" />
        <Documentation>Any dataset or HyperTreeGrid, or a composite of them.</Documentation>
      </InputProperty>
      <OutputPort name="Series" index="0" />
      <OutputPort name="Decisions" index="1" />
      <StringVectorProperty name="Arrays" command="AddArray" clean_command="ClearArrays"
                            repeat_command="1" number_of_elements_per_command="1"
                            number_of_elements="0">
        <ArrayListDomain name="array_list" input_domain_name="arrays">
          <RequiredProperties>
            <Property function="Input" name="Input" />
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>The variables to judge; all numeric ones if none is chosen. Others pass. A
        vector counts by its magnitude.</Documentation>
        <Hints>
          <NoDefault />
        </Hints>
      </StringVectorProperty>
      <IntVectorProperty name="StepCriterion" command="SetStepCriterion" number_of_elements="1"
                         default_values="1">
        <EnumerationDomain name="enum">
          <Entry text="Modulo" value="0" />
          <Entry text="Entropy Change" value="1" />
        </EnumerationDomain>
        <Documentation>Keep every m-th step, or each whose entropy differs enough from that of the
        last kept step. The first step is always kept.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Interval" command="SetInterval" number_of_elements="1"
                         default_values="2">
        <IntRangeDomain name="range" min="1" />
        <Documentation>The m of every m-th step.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="StepCriterion" value="0" />
        </Hints>
      </IntVectorProperty>
      <DoubleVectorProperty name="EntropyChange" command="SetEntropyChange" number_of_elements="1"
                            default_values="0.1">
        <DoubleRangeDomain name="range" min="0" />
        <Documentation>In bits. A step's entropy is the sum of its variables'.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="StepCriterion" value="1" />
        </Hints>
      </DoubleVectorProperty>
      <IntVectorProperty name="VariableCriterion" command="SetVariableCriterion"
                         number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry text="All" value="0" />
          <Entry text="Kolmogorov-Smirnov" value="1" />
          <Entry text="Mutual Information" value="2" />
        </EnumerationDomain>
        <Documentation>Within a kept step, keep all variables, those whose histogram has moved since
        they were last kept, or the top one of each cluster by mutual information.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="Distance" command="SetDistance" number_of_elements="1"
                            default_values="0.05">
        <DoubleRangeDomain name="range" min="0" max="1" />
        <Documentation>The greatest gap between a variable's cumulative distribution and its last
        kept one must exceed this.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="VariableCriterion" value="1" />
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="Likeness" command="SetLikeness" number_of_elements="1"
                            default_values="0.5">
        <DoubleRangeDomain name="range" min="0" max="1" />
        <Documentation>Clusters join while the mean normalised mutual information between them is at
        least this.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="VariableCriterion" value="2" />
        </Hints>
      </DoubleVectorProperty>
      <IntVectorProperty name="Clusters" command="SetClusters" number_of_elements="1"
                         default_values="0">
        <IntRangeDomain name="range" min="0" />
        <Documentation>If above 0, it replaces Likeness: so many variables are kept.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="VariableCriterion" value="2" />
        </Hints>
      </IntVectorProperty>
      <IntVectorProperty name="Bins" command="SetBins" number_of_elements="1" default_values="256"
                         panel_visibility="advanced">
        <IntRangeDomain name="range" min="2" max="4096" />
        <Documentation>The bins of each histogram.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="BinRange" command="SetBinRange" number_of_elements="2"
                            default_values="0 0" panel_visibility="advanced">
        <Documentation>The range of the bins. Unless it ascends, it is each variable's own at each
        step.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="FillValues" command="AddFillValue"
                            clean_command="ClearFillValues" repeat_command="1"
                            number_of_elements_per_command="1" number_of_elements="0"
                            panel_visibility="advanced">
        <DoubleRangeDomain name="range" />
        <Documentation>Values that stand for no value, such as land in ocean data. They are left
        out, as NaN and infinities always are.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="InSitu" command="SetInSitu" number_of_elements="1"
                         default_values="0" panel_visibility="advanced">
        <BooleanDomain name="bool" />
        <Documentation>Judge each step as it arrives, and never ask for another. A step that is not
        kept comes out empty.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="TimestepValues" information_only="1" repeatable="1">
        <TimeStepsInformationHelper />
      </DoubleVectorProperty>
      <Hints>
        <ShowInMenu category="Coppice Analysis-Driven Refinement (ADR)" />
        <View type="RenderView" port="0" />
        <PipelineIcon name="GEOMETRY" port="0" />
        <RepresentationType view="RenderView" type="Coppice Surface" port="0" />
        <View type="XYChartView" port="1" />
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
