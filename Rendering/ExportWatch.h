// Noticing Export Scene, of which ParaView tells a representation nothing.
//
// An exporter of 3D scenes sets the view's RemoteRenderThreshold to the greatest int, renders,
// reads the actors of the driving process, and sets the threshold back. A GL2PS exporter renders
// that process's window several times without the view, so no other process takes part. If the
// window has an interactor, the page's pixels come from one more frame, which is the view's.
#ifndef COPPICE_EXPORT_WATCH_H
#define COPPICE_EXPORT_WATCH_H

#include <vtkRenderPass.h>
#include <vtkSmartPointer.h>
#include <vtkWeakPointer.h>

#include <array>
#include <functional>

class vtkObject;
class vtkPVRenderView;
class vtkRenderer;

namespace coppice {

class ExportWatch {
public:
  /// Calls `begin` just before the view's actors are exported and `end` after, on the driving
  /// process only. No frame is under way then, so they may ask the other processes for data.
  ExportWatch(
      vtkPVRenderView *view, std::function<void()> begin, std::function<void()> end = [] {});
  ~ExportWatch();
  ExportWatch(const ExportWatch &) = delete;
  ExportWatch &operator=(const ExportWatch &) = delete;

  /// Whether this frame is a GL2PS exporter's, and no other process takes part in it.
  bool IsLoneFrame() const;

  /// Whether the page that is being exported has got its pixels from a frame of the view.
  bool PageHasViewFrame() const { return this->ForPage; }

private:
  void NoticeThreshold();
  void NoticeStart();
  void NoticeEnd();
  void LiftCompositing();
  void RestoreCompositing();

  enum class Phase { Idle, Rendering, Reading } Now = Phase::Idle;
  std::function<void()> Begin;
  std::function<void()> End;
  vtkWeakPointer<vtkObject> View; ///< Its proxy.
  vtkWeakPointer<vtkObject> Threshold;
  std::array<unsigned long, 2> ViewObservers{};
  unsigned long ThresholdObserver = 0;
  vtkWeakPointer<vtkRenderer> Renderer;
  std::array<unsigned long, 2> RendererObservers{};
  vtkSmartPointer<vtkRenderPass> Lifted;
  bool ViewRenders = false;
  bool AfterPage = false; ///< The exporter ends with a frame that looks like any other.
  bool ForPage = false;   ///< Of the view's latest frame.
};

/// Whether this frame is a GL2PS exporter's last, which takes only text and lines, and no pixels.
bool IsLastFrameOfPage();

} // namespace coppice

#endif
