#include "FrameBuffer.h"

#include "OpenGL.h"
#include <vtkOpenGLQuadHelper.h>
#include <vtkOpenGLRenderWindow.h>
#include <vtkOpenGLShaderCache.h>
#include <vtkOpenGLState.h>
#include <vtkRenderer.h>
#include <vtkShaderProgram.h>
#include <vtkTextureObject.h>

#include <algorithm>
#include <string>
#include <vector>

namespace coppice {
namespace {

// A window's pixels in the render window. Its last row and column may lie past the viewport.
struct Area {
  Area(vtkRenderer *renderer, const cop_window &window) {
    int viewport[2];
    renderer->GetTiledSizeAndOrigin(viewport, viewport + 1, this->Corner, this->Corner + 1);
    for (int side = 0; side < 2; ++side) {
      this->Corner[side] += window.corner[side];
      this->Whole[side] = window.size[side] * window.spacing;
      this->Shown[side] = std::min(this->Whole[side], viewport[side] - window.corner[side]);
    }
  }

  int Corner[2]{};
  int Whole[2]{};
  int Shown[2]{};
};

std::string FragmentShader(bool claims) {
  return std::string(R"(//VTK::System::Dec
//VTK::Output::Dec
in vec2 texCoord;
uniform sampler2D colours;
uniform sampler2D depths;
void main() {
  gl_FragData[0] = texture(colours, texCoord);
)") + (claims ? R"(
  if (gl_FragData[0].a == 0.0) discard;
  gl_FragDepth = texture(depths, texCoord).r - 2.4e-7;
})"
              : "}");
}

} // namespace

FrameBuffer::FrameBuffer() = default;
FrameBuffer::~FrameBuffer() = default;

void FrameBuffer::ReadDepths(vtkRenderer *renderer, const cop_window &window,
                             const cop_shot &frame) {
  const Area area(renderer, window);
  std::vector<float> all(window.spacing > 1 ? static_cast<size_t>(area.Shown[0]) * area.Shown[1]
                                            : 0);
  renderer->GetRenderWindow()->GetZbufferData(
      area.Corner[0], area.Corner[1], area.Corner[0] + area.Shown[0] - 1,
      area.Corner[1] + area.Shown[1] - 1, all.empty() ? frame.depths : all.data());
  const auto middle = [&](int side, int at) {
    return static_cast<size_t>(
        std::min(at * window.spacing + window.spacing / 2, area.Shown[side] - 1));
  };
  for (int y = 0; !all.empty() && y < frame.size[1]; ++y) {
    for (int x = 0; x < frame.size[0]; ++x) {
      frame.depths[x + y * frame.size[0]] = all[middle(0, x) + middle(1, y) * area.Shown[0]];
    }
  }
}

void FrameBuffer::Draw(vtkRenderer *renderer, const cop_window &window, const cop_shot &frame,
                       bool claims) {
  auto *context = static_cast<vtkOpenGLRenderWindow *>(renderer->GetRenderWindow());
  auto &quad = this->Quads[claims ? 1 : 0];
  if (!quad) {
    quad =
        std::make_unique<vtkOpenGLQuadHelper>(context, nullptr, FragmentShader(claims).c_str(), "");
  }
  if (!quad->Program || !context->GetShaderCache()->ReadyShaderProgram(quad->Program)) {
    return;
  }
  const auto upload = [&](vtkTextureObject *texture, const char *name, int components, int type,
                          void *values) {
    texture->SetContext(context);
    texture->Create2DFromRaw(frame.size[0], frame.size[1], components, type, values);
    texture->Activate();
    quad->Program->SetUniformi(name, texture->GetTextureUnit());
  };
  upload(this->Colours, "colours", 4, VTK_UNSIGNED_CHAR, frame.pixels);
  if (claims) {
    upload(this->Depths, "depths", 1, VTK_FLOAT, frame.depths);
  }
  vtkOpenGLState *state = context->GetState();
  const vtkOpenGLState::ScopedglViewport viewport(state);
  const vtkOpenGLState::ScopedglEnableDisable blend(state, GL_BLEND);
  const vtkOpenGLState::ScopedglEnableDisable depthTest(state, GL_DEPTH_TEST);
  const vtkOpenGLState::ScopedglEnableDisable culling(state, GL_CULL_FACE);
  const vtkOpenGLState::ScopedglBlendFuncSeparate blendFunction(state);
  const vtkOpenGLState::ScopedglDepthFunc depthFunction(state);
  const vtkOpenGLState::ScopedglDepthMask depthMask(state);
  const Area area(renderer, window);
  state->vtkglViewport(area.Corner[0], area.Corner[1], area.Whole[0], area.Whole[1]);
  state->vtkglEnable(GL_BLEND);
  state->vtkglDisable(GL_CULL_FACE);
  state->vtkglBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
  state->SetEnumState(GL_DEPTH_TEST, claims);
  state->vtkglDepthFunc(GL_ALWAYS);
  state->vtkglDepthMask(claims ? GL_TRUE : GL_FALSE);
  quad->Render();
  this->Colours->Deactivate();
  if (claims) {
    this->Depths->Deactivate();
  }
}

void FrameBuffer::Release(vtkWindow *window) {
  this->Colours->ReleaseGraphicsResources(window);
  this->Depths->ReleaseGraphicsResources(window);
  for (auto &quad : this->Quads) {
    quad = nullptr;
  }
}

} // namespace coppice
