// How long one step of a pipeline takes, from one algorithm on.
#ifndef COPPICE_PIPELINE_CLOCK_H
#define COPPICE_PIPELINE_CLOCK_H

#include <vtkObject.h>
#include <vtkWeakPointer.h>

#include <chrono>
#include <vector>

class vtkAlgorithm;

namespace coppice {

/// It runs from the algorithm's start to the end of the last one after it, or of the next frame of
/// a view that shows one. A view's later frames, as when the user drags, do not count.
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

  void Follow(vtkAlgorithm *algorithm);
  bool Watch(vtkObject *object);
  void Notice(vtkObject *object, unsigned long, void *);
  void Forget();

  struct Watched {
    vtkWeakPointer<vtkObject> Object;
    unsigned long Observer;
    bool Done;
  };

  std::vector<Watched> All;
  Time Since;
  std::chrono::duration<double> Total{};
};

} // namespace coppice

#endif
