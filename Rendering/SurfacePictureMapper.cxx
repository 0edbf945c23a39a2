#include "SurfacePictureMapper.h"

#include "OpenGL.h"
#include <vtkActor.h>
#include <vtkCamera.h>
#include <vtkCellArray.h>
#include <vtkCollectionRange.h>
#include <vtkLight.h>
#include <vtkLightCollection.h>
#include <vtkMatrix4x4.h>
#include <vtkObjectFactory.h>
#include <vtkOpenGLRenderWindow.h>
#include <vtkOpenGLVertexBufferObject.h>
#include <vtkPolyData.h>
#include <vtkProperty.h>
#include <vtkRenderer.h>
#include <vtkShaderProgram.h>
#include <vtkVector.h>

#if __has_include(<vtkVectorOperators.h>) // later VTKs have them in vtkVector.h
#include <vtkVectorOperators.h>
#endif

#include <algorithm>
#include <utility>

namespace coppice {
namespace {

struct Replacement {
  vtkShader::Type Shader;
  const char *Tag;
  const char *Code;
};

// The bits of a texel are described in cop_picture.h.
constexpr Replacement Replacements[] = {
    {vtkShader::Vertex, "//VTK::Color::Dec", R"(//VTK::Color::Dec
      uniform vec4 pictureFrame;
      uniform vec2 viewportSize;
      uniform mat4 clipToView;
      out vec2 pixel;
      out vec3 onRay;)"},
    {vtkShader::Vertex, "//VTK::PositionVC::Impl", R"(
      pixel = vertexMC.xy * pictureFrame.zw;
      gl_Position = vec4(2.0 * (pictureFrame.xy + pixel) / viewportSize - 1.0, 0.0, 1.0);
      vec4 inView = clipToView * gl_Position;
      onRay = inView.xyz / inView.w;)"},
    {vtkShader::Fragment, "//VTK::Color::Dec", R"(//VTK::Color::Dec
      uniform usampler2D picture;
      uniform vec3 faceNormals[3];
      uniform vec3 pictureEdgeColor;
      uniform float depthOffset;
      uniform vec4 evenGain;
      uniform vec4 evenColor;
      in vec2 pixel;
      in vec3 onRay;)"},
    {vtkShader::Fragment, "//VTK::PositionVC::Impl", "vec4 vertexVC = vec4(onRay, 1.0);"},
    {vtkShader::Fragment, "//VTK::Depth::Impl", R"(
      uvec2 texel = texelFetch(picture, ivec2(pixel), 0).xy;
      if (texel.y == 0u) discard;
      gl_FragDepth = float(texel.y >> 8) / 16777215.0 + depthOffset;)"},
    {vtkShader::Fragment, "//VTK::Edges::Impl", R"(
      vec4 mapped = vec4(ivec4(uvec4(texel.x) >> uvec4(0, 8, 16, 24) & 255u)) / 255.0;
      bool plain = (texel.y & 128u) != 0u;
      float edge = float(int(texel.y & 31u)) / 31.0;
      ambientColor = mix(plain ? ambientColor : ambientIntensity * mapped.rgb, pictureEdgeColor, edge);
      diffuseColor = (plain ? diffuseColor : diffuseIntensity * mapped.rgb) * (1.0 - edge);
      opacity *= plain ? 1.0 : mapped.a;)"},
    {vtkShader::Fragment, "//VTK::Normal::Impl", R"(
      uint face = texel.y >> 5 & 3u;
      vec3 normalVCVSOutput = face == 1u ? faceNormals[0] : face == 2u ? faceNormals[1] : faceNormals[2];
      float away = cameraParallel == 1 ? -normalVCVSOutput.z : dot(normalVCVSOutput, onRay);
      normalVCVSOutput *= away > 0.0 ? -1.0 : 1.0;)"}};

// Lights cost a software frame more than all else, and a matte plane is lit alike everywhere.
constexpr const char *EvenLight = R"(
      gl_FragData[0] = vec4(ivec4(uvec4(texel.x) >> uvec4(0, 8, 16, 24) & 255u)) * evenGain + evenColor;)";

bool IsMatte(vtkRenderer *renderer, vtkProperty *property) {
  const auto lights = vtk::Range(renderer->GetLights());
  return property->GetSpecular() == 0 && property->GetInterpolation() != VTK_PBR &&
         std::none_of(lights.begin(), lights.end(),
                      [](vtkLight *light) { return light->GetSwitch() && light->GetPositional(); });
}

// In world coordinates, on the side of the viewer.
vtkVector3d NormalOf(const cop_picture &picture, vtkRenderer *renderer, vtkActor *actor) {
  vtkNew<vtkMatrix4x4> toGrid;
  vtkMatrix4x4::Invert(actor->GetMatrix(), toGrid);
  const double *row = toGrid->Element[picture.sole_face % COP_PLAIN - 1];
  const vtkVector3d normal(row);
  vtkCamera *camera = renderer->GetActiveCamera();
  const double side =
      camera->GetParallelProjection()
          ? normal.Dot(vtkVector3d(camera->GetViewPlaneNormal()))
          : normal.Dot(vtkVector3d(camera->GetPosition())) + row[3] - picture.sole_plane;
  return (side < 0 ? -normal : normal).Normalized();
}

vtkVector3d LightOn(const vtkVector3d &normal, vtkRenderer *renderer, vtkProperty *property) {
  vtkVector3d sum(0.0);
  bool lit = false;
  for (vtkLight *light : vtk::Range(renderer->GetLights())) {
    if (light->GetSwitch() && property->GetLighting()) {
      const vtkVector3d towards = vtkVector3d(light->GetTransformedPosition()) -
                                  vtkVector3d(light->GetTransformedFocalPoint());
      const double share = std::max(0.0, normal.Dot(towards.Normalized())) * light->GetIntensity();
      sum = sum + share * vtkVector3d(light->GetDiffuseColor());
      lit = true;
    }
  }
  return lit ? sum : vtkVector3d(1.0);
}

void SetEvenLight(vtkShaderProgram *program, const cop_picture &picture, vtkRenderer *renderer,
                  vtkActor *actor) {
  vtkProperty *property = actor->GetProperty();
  const vtkVector3d light = LightOn(NormalOf(picture, renderer, actor), renderer, property);
  float gain[4] = {};
  float color[4] = {};
  const bool plain = picture.sole_face & COP_PLAIN;
  for (int k = 0; k < 3; ++k) {
    const double ambient = property->GetAmbient();
    const double diffuse = property->GetDiffuse() * light[k];
    gain[k] = plain ? 0 : (ambient + diffuse) / 255;
    color[k] = !plain ? 0
                      : ambient * property->GetAmbientColor()[k] +
                            diffuse * property->GetDiffuseColor()[k];
  }
  (plain ? color : gain)[3] = property->GetOpacity() / (plain ? 1 : 255);
  program->SetUniform4f("evenGain", gain);
  program->SetUniform4f("evenColor", color);
}

void SetCamera(vtkShaderProgram *program, vtkRenderer *renderer, vtkActor *actor) {
  vtkCamera *camera = renderer->GetActiveCamera();
  vtkNew<vtkMatrix4x4> matrix;
  vtkMatrix4x4::Invert(camera->GetProjectionTransformMatrix(renderer->GetTiledAspectRatio(), -1, 1),
                       matrix);
  matrix->Transpose();
  program->SetUniformMatrix("clipToView", matrix);
  vtkMatrix4x4::Multiply4x4(camera->GetModelViewTransformMatrix(), actor->GetMatrix(), matrix);
  matrix->Invert();
  float normals[3][3];
  for (int axis = 0; axis < 3; ++axis) {
    vtkMath::Normalize(matrix->Element[axis]);
    std::copy_n(matrix->Element[axis], 3, normals[axis]);
  }
  program->SetUniform3fv("faceNormals", 3, normals);
}

} // namespace

vtkStandardNewMacro(SurfacePictureMapper);

SurfacePictureMapper::SurfacePictureMapper() {
  vtkNew<vtkPoints> points;
  for (const auto &[x, y] : {std::pair{0, 0}, {1, 0}, {1, 1}, {0, 1}}) {
    points->InsertNextPoint(x, y, 0);
  }
  vtkNew<vtkCellArray> cells;
  cells->InsertNextCell({0, 1, 2, 3});
  vtkNew<vtkPolyData> quad;
  quad->SetPoints(points);
  quad->SetPolys(cells);
  this->SetInputData(quad);
  this->ScalarVisibilityOff();
  this->SetVBOShiftScaleMethod(vtkOpenGLVertexBufferObject::DISABLE_SHIFT_SCALE);
}

cop_picture *SurfacePictureMapper::Reset(const cop_camera &camera,
                                         const std::array<double, 6> &bounds) {
  this->Viewport = {camera.size[0], camera.size[1]};
  this->DataBounds = bounds;
  this->Uploaded = false;
  return &this->Picture;
}

// The texture has the viewport's size, so that it is not allocated anew for each frame.
void SurfacePictureMapper::Upload(vtkRenderer *renderer) {
  const auto width = static_cast<unsigned int>(this->Viewport[0]);
  const auto height = static_cast<unsigned int>(this->Viewport[1]);
  this->Texture->SetContext(vtkOpenGLRenderWindow::SafeDownCast(renderer->GetRenderWindow()));
  if (!this->Texture->GetHandle() || this->Texture->GetWidth() != width ||
      this->Texture->GetHeight() != height) {
    this->Texture->SetInternalFormat(GL_RG32UI);
    this->Texture->SetFormat(GL_RG_INTEGER);
    this->Texture->SetDataType(GL_UNSIGNED_INT);
    this->Texture->Create2DFromRaw(width, height, 2, VTK_UNSIGNED_INT, nullptr);
    this->Uploaded = false;
  }
  this->Texture->Activate();
  if (!this->Uploaded) {
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, this->Picture.size[0], this->Picture.size[1],
                    GL_RG_INTEGER, GL_UNSIGNED_INT, this->Picture.texels);
    this->Uploaded = true;
  }
}

void SurfacePictureMapper::RenderPiece(vtkRenderer *renderer, vtkActor *actor) {
  if (this->Picture.size[0] > 0) {
    const bool even = this->Picture.sole_face && IsMatte(renderer, actor->GetProperty());
    if (std::exchange(this->EvenlyLit, even) != even) {
      this->Modified();
    }
    this->Upload(renderer);
    this->Superclass::RenderPiece(renderer, actor);
    this->Texture->Deactivate();
  }
}

void SurfacePictureMapper::ReleaseGraphicsResources(vtkWindow *window) {
  this->Texture->ReleaseGraphicsResources(window);
  this->Superclass::ReleaseGraphicsResources(window);
}

void SurfacePictureMapper::ReplaceShaderValues(std::map<vtkShader::Type, vtkShader *> shaders,
                                               vtkRenderer *renderer, vtkActor *actor) {
  for (const Replacement &replacement : Replacements) {
    vtkShaderProgram::Substitute(shaders[replacement.Shader], replacement.Tag, replacement.Code);
  }
  if (this->EvenlyLit) {
    vtkShaderProgram::Substitute(shaders[vtkShader::Fragment], "//VTK::Light::Impl", EvenLight);
  }
  this->Superclass::ReplaceShaderValues(shaders, renderer, actor);
  if (actor->GetProperty()->GetSpecular() == 0) {
    // A constant lets the compiler drop the highlights, which take a third of a software frame.
    vtkShaderProgram::Substitute(shaders[vtkShader::Fragment],
                                 "specularIntensity * specularColorUniform", "vec3(0.0)");
  }
}

void SurfacePictureMapper::SetMapperShaderParameters(vtkOpenGLHelper &helper, vtkRenderer *renderer,
                                                     vtkActor *actor) {
  this->Superclass::SetMapperShaderParameters(helper, renderer, actor);
  const cop_picture &picture = this->Picture;
  const float frame[4] = {static_cast<float>(picture.origin[0]),
                          static_cast<float>(picture.origin[1]),
                          static_cast<float>(picture.size[0]), static_cast<float>(picture.size[1])};
  const float viewport[2] = {static_cast<float>(this->Viewport[0]),
                             static_cast<float>(this->Viewport[1])};
  float factor = 0;
  float offset = 0;
  this->GetCoincidentParameters(renderer, actor, factor, offset);
  vtkShaderProgram *program = helper.Program;
  program->SetUniformi("picture", this->Texture->GetTextureUnit());
  program->SetUniform4f("pictureFrame", frame);
  program->SetUniform2f("viewportSize", viewport);
  program->SetUniform3f("pictureEdgeColor", actor->GetProperty()->GetEdgeColor());
  program->SetUniformf("depthOffset", offset / 65000); // VTK's unit
  SetCamera(program, renderer, actor);
  if (this->EvenlyLit) {
    SetEvenLight(program, picture, renderer, actor);
  }
}

} // namespace coppice
