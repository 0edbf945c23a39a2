// One rising figure for a job whose passes each count from zero to one.
//
// How many passes will follow is not known. So the bar moves at the pace that would fill it once
// the current pass and a guess at the later ones are over: short passes take little of it, and
// some is always left.
#ifndef COPPICE_PROGRESS_BAR_H
#define COPPICE_PROGRESS_BAR_H

#include <chrono>
#include <cstddef>

namespace coppice {

class ProgressBar {
public:
  /// Gives the passes that follow one of `stages` equal parts of what was left at stage 0.
  void BeginStage(size_t stage, size_t stages);

  /// Takes the finished fraction of the current pass, and returns that of the job.
  double Advance(double fraction);

private:
  double Seconds() const;

  std::chrono::steady_clock::time_point StageStart = std::chrono::steady_clock::now();
  double Shown = 0;
  double FirstStageFrom = 0;
  double StageTo = 1;

  /// Its times are seconds into the stage.
  struct Pace {
    double LastReport = 0;
    double Fraction = 0; ///< The last above zero.
    double FractionTime = 0;
    double PassEnd = 0; ///< As expected.
  } Known;
};

} // namespace coppice

#endif
