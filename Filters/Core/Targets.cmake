# Settings for the project's own code. Code that ParaView generates does not get them.
function(coppice_compile_options target)
  target_compile_options(${target} PRIVATE -Wall -Wextra $<$<BOOL:${COPPICE_WERROR}>:-Werror>)
  if(COPPICE_SANITIZE)
    set(flags -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
    target_compile_options(${target} PRIVATE ${flags} -fno-omit-frame-pointer)
    target_link_options(${target} PUBLIC ${flags})
    # GCC defines it by itself.
    target_compile_definitions(${target} PRIVATE $<$<C_COMPILER_ID:Clang>:__SANITIZE_ADDRESS__=1>)
  endif()
endfunction()

# Settings for C. Without contraction, every rank and inlined copy computes the same bits.
function(coppice_c_options target)
  coppice_compile_options(${target})
  set_target_properties(${target} PROPERTIES C_STANDARD 11 C_STANDARD_REQUIRED ON C_EXTENSIONS OFF)
  target_compile_definitions(${target} PRIVATE _DEFAULT_SOURCE)
  target_compile_options(${target} PRIVATE -ffp-contract=off -fno-math-errno)
endfunction()

# Settings for C++. Most of a file's time goes to VTK's headers, so files are compiled in batches.
# Names in unnamed namespaces must therefore differ within a target.
function(coppice_cxx_options target)
  coppice_compile_options(${target})
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 12)
endfunction()

# Installs headers, named from their core's folder. Programs written against them must keep working.
function(coppice_public_headers)
  foreach(header IN LISTS ARGN)
    get_filename_component(folder "${header}" DIRECTORY)
    install(FILES "${header}" DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/coppice/${folder}" COMPONENT headers)
  endforeach()
endfunction()

# Adds a static library of the C core from the calling folder, which is its include root. A subject
# with libraries or public headers of its own names them in its subject.cmake.
function(coppice_add_core_library target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;PUBLIC_HEADERS")
  find_package(OpenMP REQUIRED COMPONENTS C)
  add_library(${target} STATIC ${arg_SOURCES})
  coppice_c_options(${target})
  target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>")
  target_link_libraries(${target} PRIVATE OpenMP::OpenMP_C m)
  coppice_public_headers(${arg_PUBLIC_HEADERS})
  file(GLOB subjects CONFIGURE_DEPENDS */subject.cmake)
  foreach(subject IN LISTS subjects)
    include("${subject}")
  endforeach()
endfunction()

# Adds the VTK module of the calling folder, linked into the plugin with the Bridge and any further
# libraries. Its vtkCoppice*.cxx are wrapped for proxies; other .cxx files are only compiled.
function(coppice_add_module module)
  file(GLOB classes CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" vtkCoppice*.cxx)
  list(TRANSFORM classes REPLACE "\\.cxx$" "")
  vtk_module_add_module(${module} FORCE_STATIC CLASSES ${classes})
  file(GLOB helpers CONFIGURE_DEPENDS *.cxx)
  list(FILTER helpers EXCLUDE REGEX "/vtkCoppice[^/]*$")
  target_sources(${module} PRIVATE ${helpers})
  vtk_module_link(${module} PRIVATE coppice_bridge ${ARGN})
  coppice_cxx_options(${module})
endfunction()
