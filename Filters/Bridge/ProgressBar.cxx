#include "Bridge/ProgressBar.h"

#include <algorithm>

namespace coppice {

double ProgressBar::Seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - this->StageStart).count();
}

void ProgressBar::BeginStage(size_t stage, size_t stages) {
  if (stage == 0) {
    this->FirstStageFrom = this->Shown;
  }
  const double part = (1 - this->FirstStageFrom) / static_cast<double>(stages);
  this->Shown = std::max(this->Shown, this->FirstStageFrom + part * static_cast<double>(stage));
  this->StageTo = this->FirstStageFrom + part * static_cast<double>(stage + 1);
  this->StageStart = std::chrono::steady_clock::now();
  this->Known = {};
}

double ProgressBar::Advance(double fraction) {
  Pace &known = this->Known;
  const double now = this->Seconds();
  if (fraction > 0) { // zero may be a poll within a pass
    const double step = fraction > known.Fraction ? fraction - known.Fraction : fraction;
    known.PassEnd = now + (now - known.FractionTime) * (1 - fraction) / step;
    known.Fraction = fraction;
    known.FractionTime = now;
  }
  const double laterPasses = 1 + now; // about as long again
  const double end = std::max(known.PassEnd, now) + laterPasses;
  this->Shown +=
      (this->StageTo - this->Shown) * (now - known.LastReport) / (end - known.LastReport);
  known.LastReport = now;
  return this->Shown;
}

} // namespace coppice
