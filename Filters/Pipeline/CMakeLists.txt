add_library(coppice_pipeline STATIC Definitions.cxx Executive.cxx)
coppice_compile_options(coppice_pipeline)
target_link_libraries(coppice_pipeline
  PUBLIC coppice_bridge
  PRIVATE ParaView::RemotingServerManager ParaView::VTKExtensionsCore)
