// One execution of a VTK algorithm, as the core sees it.
#ifndef COPPICE_JOB_H
#define COPPICE_JOB_H

#include "Bridge/AbortButton.h"
#include "Bridge/ProgressBar.h"
#include "Grid/cop_collective.h"

#include <functional>
#include <string>
#include <vector>

class vtkAlgorithm;
class vtkInformation;
class vtkInformationVector;

namespace coppice {

/// The output whose piece and time a request is for; the others may hold older ones.
vtkInformation *PortThatAsks(vtkInformation *request, vtkInformationVector *outputs);

class Job {
public:
  /// Runs `work` for one RequestData, with the algorithm's progress and abort flag attached. The
  /// job spans all ranks if the pipeline asks each for its piece. If any rank fails, all get empty
  /// outputs, and rank 0 reports the cause.
  ///
  /// Returns what RequestData should: always 1, because on 0 ParaView keeps showing the last result
  /// and every rank prints a message of its own.
  static int Run(vtkAlgorithm *algorithm, vtkInformationVector *outputs,
                 const std::function<void(Job &)> &work);

  /// The same, for an algorithm with several outputs.
  static int Run(vtkAlgorithm *algorithm, vtkInformation *request, vtkInformationVector *outputs,
                 const std::function<void(Job &)> &work);

  /// Runs `work` outside RequestData, on all ranks or on this one alone. Returns its success.
  static bool Run(vtkAlgorithm *algorithm, bool allRanks, const std::function<void(Job &)> &work);

  /// The same while a frame is drawn, without progress or Abort: painting the GUI's progress bar
  /// would take away the frame's OpenGL context.
  static bool RunInFrame(vtkAlgorithm *algorithm, bool allRanks,
                         const std::function<void(Job &)> &work);

  /// Runs `work` for no algorithm, on this rank alone and without a message. Returns its success.
  static bool Attempt(const std::function<void(Job &)> &work);

  cop_context *Context() { return &this->State; }
  bool Ok() const { return cop_ok(&this->State); }

  void Fail(const std::string &cause);

  /// A property that counts, as a whole number. Fails if it is below `least`, or between 0 and 1.
  int64_t Count(const char *property, double value, int least);

  /// Shown once, at the end, if the job succeeds.
  void Warn(const std::string &text);

  /// Makes the passes that follow fill part `stage` of `stages` of the progress bar's rest.
  void BeginStage(size_t stage, size_t stages) { this->Bar.BeginStage(stage, stages); }

  /// Collective: whether `mine` holds on any rank. False after a failure.
  bool Any(bool mine);

  /// Collective: the text of the lowest rank that has any.
  std::string First(const std::string &mine);

  /// Collective: the texts of all ranks, in order of rank.
  std::vector<std::string> All(const std::vector<std::string> &mine);

  /// Collective: gives all ranks the plain value of the lowest that `has` one. False if none has.
  template <typename Value>
  bool FirstOf(Value &value, bool has) {
    const std::string bytes =
        this->First({reinterpret_cast<char *>(&value), has ? sizeof value : 0});
    return bytes.copy(reinterpret_cast<char *>(&value), sizeof value) > 0;
  }

private:
  Job(vtkAlgorithm *algorithm, bool allRanks);
  static bool Report(void *user, double fraction);
  void Do(const std::function<void(Job &)> &work);
  void Finish();

  vtkAlgorithm *Algorithm;
  cop_context State{};
  AbortButton Abort;
  ProgressBar Bar;
  std::string Warnings;
};

} // namespace coppice

#endif
