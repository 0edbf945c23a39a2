// OpenGL's functions, from the loader that this VTK has.
#ifndef COPPICE_OPENGL_H
#define COPPICE_OPENGL_H

#if __has_include(<vtk_glad.h>)
#include <vtk_glad.h>
#else
#include <vtk_glew.h>
#endif

#endif
