coppice_add_module(CoppiceFilters)
file(GLOB adapters CONFIGURE_DEPENDS Stock/*.cxx)
target_sources(CoppiceFilters PRIVATE ${adapters})
