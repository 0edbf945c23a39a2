coppice_add_module(CoppiceReaders coppice_io)

file(GLOB helpers CONFIGURE_DEPENDS *.cxx)
list(FILTER helpers EXCLUDE REGEX "/vtkCoppice[^/]*$")
target_sources(CoppiceReaders PRIVATE ${helpers})
