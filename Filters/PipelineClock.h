// How long one step of a pipeline takes, from one algorithm on.
#ifndef COPPICE_PIPELINE_CLOCK_H
#define COPPICE_PIPELINE_CLOCK_H

#include <vtkObject.h>
#include <vtkWeakPointer.h>

#include <array>
#include <chrono>
#include <vector>

class vtkAlgorithm;

namespace coppice {

/// It adds up the first run of the algorithm and of each after it, and the first frame of each view
/// that shows one. Pauses between them do not count, nor do later frames, as when the user drags.
class PipelineClock {
public:
  PipelineClock() = default;
  PipelineClock(const PipelineClock &) = delete;
  PipelineClock &operator=(const PipelineClock &) = delete;
  ~PipelineClock() { this->Forget(); }

  /// Starts a step, from within the algorithm's RequestData.
  void Restart(vtkAlgorithm *algorithm);

  double Seconds() const { return this->Total.count(); }

private:
  using Time = std::chrono::steady_clock::time_point;
  using Duration = std::chrono::duration<double>;

  /// An algorithm or a window.
  struct Watched {
    vtkWeakPointer<vtkObject> Object;
    std::array<unsigned long, 2> Observers{};
    int Depth = 0; ///< Within its run, a filter that takes no composite runs once for each block.
    bool Done = false;
    Time Since;
    Duration Before{}; ///< The total at its start, so that what runs within it counts once.
  };

  void Follow(vtkAlgorithm *algorithm);
  bool Watch(vtkObject *object);
  void Notice(vtkObject *object, unsigned long event, void *);
  void Begin(Watched &one);
  void End(Watched &one);
  void Forget();

  std::vector<Watched> All;
  vtkWeakPointer<vtkObject> Last; ///< What ended last, unless something has begun since.
  Time LastEnd;
  Duration Total{};
};

} // namespace coppice

#endif
