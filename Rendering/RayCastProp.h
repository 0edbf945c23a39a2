// A prop that is drawn by casting rays, on one rank or on all together.
#ifndef COPPICE_RAY_CAST_PROP_H
#define COPPICE_RAY_CAST_PROP_H

#include "Bridge/Job.h"
#include "ExportWatch.h"
#include "FrameBuffer.h"

#include <vtkBoundingBox.h>
#include <vtkProp3D.h>

#include <optional>

class vtkPVRenderView;

namespace coppice {

class RayCastProp : public vtkProp3D {
public:
  static RayCastProp *New();
  vtkTypeMacro(RayCastProp, vtkProp3D);

  /// Fills a frame whose depths are set. The int is as for cop_shot_share.
  using Caster =
      std::function<void(Job &, const cop_camera &, const cop_window &, int, cop_shot &)>;

  struct Plan {
    vtkAlgorithm *Reporter = nullptr;
    vtkPVRenderView *View = nullptr;
    Caster Cast;           ///< Without one, nothing is drawn.
    vtkBoundingBox Bounds; ///< Of the data on all ranks that cast together.
    bool AllRanks = false;
    int InteractiveSpacing = 1;
  };

  void SetPlan(Plan plan) { this->Next = std::move(plan); }

  /// Makes `reporter` warn of each export from this view, or from none, that lacks the prop.
  void WatchExports(vtkPVRenderView *view, vtkAlgorithm *reporter);

  /// The bounds of a box after the transform. ParaView's own are wrong for a rotation.
  vtkBoundingBox Place(const vtkBoundingBox &box);

  using vtkProp3D::GetBounds;
  double *GetBounds() override;

  /// The overlay pass comes after all geometry, and once on every rank. Depth peeling would run the
  /// volume pass many times, and only on the ranks that have something translucent.
  int RenderOverlay(vtkViewport *viewport) override;

  void ReleaseGraphicsResources(vtkWindow *window) override { this->Buffer.Release(window); }

private:
  int Finisher(vtkRenderer *renderer) const;

  Plan Next;
  FrameBuffer Buffer;
  std::optional<ExportWatch> Exports;
};

} // namespace coppice

#endif
