// Between a ray caster's frame and OpenGL's viewport.
#ifndef COPPICE_FRAME_BUFFER_H
#define COPPICE_FRAME_BUFFER_H

#include "Volume/cop_rays.h"

#include <vtkNew.h>

#include <memory>

class vtkOpenGLQuadHelper;
class vtkRenderer;
class vtkTextureObject;
class vtkWindow;

namespace coppice {

class FrameBuffer {
public:
  FrameBuffer();
  ~FrameBuffer();

  /// Fills the frame's depths with those of what the renderer has drawn.
  static void ReadDepths(vtkRenderer *renderer, const cop_window &window, const cop_shot &frame);

  /// Blends the frame over the viewport. With `claims`, its pixels also get a depth just in front
  /// of the frame's, so that they win when ParaView merges the ranks' images by depth.
  void Draw(vtkRenderer *renderer, const cop_window &window, const cop_shot &frame, bool claims);

  void Release(vtkWindow *window);

private:
  vtkNew<vtkTextureObject> Colours;
  vtkNew<vtkTextureObject> Depths;
  std::unique_ptr<vtkOpenGLQuadHelper> Quads[2]; ///< Without and with claims.
};

} // namespace coppice

#endif
