file(GLOB sources CONFIGURE_DEPENDS */*.c)

coppice_add_core_library(coppice_render SOURCES ${sources})
target_link_libraries(coppice_render PUBLIC coppice_core)
