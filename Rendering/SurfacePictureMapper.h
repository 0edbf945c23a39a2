// Draws a cop_picture as one quad, through VTK's own shader, so that lights, opacity and render
// passes treat it as they treat polygons.
#ifndef COPPICE_SURFACE_PICTURE_MAPPER_H
#define COPPICE_SURFACE_PICTURE_MAPPER_H

#include "Bridge/Owned.h"
#include "Surface/cop_picture.h"

#include <vtkNew.h>
#include <vtkOpenGLPolyDataMapper.h>
#include <vtkTextureObject.h>

#include <array>

namespace coppice {

class SurfacePictureMapper : public vtkOpenGLPolyDataMapper {
public:
  static SurfacePictureMapper *New();
  vtkTypeMacro(SurfacePictureMapper, vtkOpenGLPolyDataMapper);

  /// To be drawn anew, for this camera, within these bounds.
  cop_picture *Reset(const cop_camera &camera, const std::array<double, 6> &bounds);

  using Superclass::GetBounds;
  double *GetBounds() override { return this->DataBounds.data(); }
  void RenderPiece(vtkRenderer *renderer, vtkActor *actor) override;
  void ReleaseGraphicsResources(vtkWindow *window) override;

protected:
  SurfacePictureMapper();

  void ReplaceShaderValues(std::map<vtkShader::Type, vtkShader *> shaders, vtkRenderer *renderer,
                           vtkActor *actor) override;
  void SetMapperShaderParameters(vtkOpenGLHelper &helper, vtkRenderer *renderer,
                                 vtkActor *actor) override;

private:
  void Upload(vtkRenderer *renderer);

  Owned<cop_picture, cop_picture_free> Picture;
  std::array<int, 2> Viewport{};
  std::array<double, 6> DataBounds{1, -1, 1, -1, 1, -1};
  bool Uploaded = false;
  bool EvenlyLit = false;
  vtkNew<vtkTextureObject> Texture;
};

} // namespace coppice

#endif
