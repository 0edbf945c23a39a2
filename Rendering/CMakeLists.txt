coppice_add_module(CoppiceRendering coppice_render)

file(GLOB helpers CONFIGURE_DEPENDS *.cxx)
list(FILTER helpers EXCLUDE REGEX "/vtkCoppice[^/]*$")
target_sources(CoppiceRendering PRIVATE ${helpers})
