<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="CoppiceClip" label="Coppice Clip" class="vtkCoppiceClip"
                 base_proxygroup="coppice_bases" base_proxyname="GridFilter">
      <Documentation short_help="Keep the leaves on one side of a surface."
                     long_help="Mask the leaves of a HyperTreeGrid by any plane, a sphere, a rotated box or a cylinder.">
        A leaf is kept or masked whole, by the side on which its centre lies, and a coarse cell that
        loses all its leaves is masked too. The result shares the input's trees and arrays. Only the
        nodes that the surface cuts are visited.
      </Documentation>
      <ProxyProperty name="ClipFunction" label="Clip Type" command="SetClipFunction">
        <ProxyListDomain name="proxy_list">
          <Proxy group="implicit_functions" name="Plane" />
          <Proxy group="implicit_functions" name="Sphere" />
          <Proxy group="implicit_functions" name="Box" />
          <Proxy group="implicit_functions" name="Cylinder" />
        </ProxyListDomain>
        <Documentation>The surface.</Documentation>
      </ProxyProperty>
      <IntVectorProperty name="Invert" command="SetInvert" number_of_elements="1"
                         default_values="1">
        <BooleanDomain name="bool" />
        <Documentation>If on, keep what lies behind the plane's normal, or inside the sphere, box or
        cylinder. If off, keep the rest.</Documentation>
      </IntVectorProperty>
      <Hints>
        <ShowInMenu category="Coppice" />
        <View type="RenderView" />
        <PipelineIcon name="GEOMETRY" />
        <RepresentationType view="RenderView" type="Coppice Surface" />
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
