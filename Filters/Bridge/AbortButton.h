// The Abort button in the status bar of ParaView's GUI.
//
// ParaView enables it for animations only, and handles no events while a filter runs: its timers
// would enter the pipeline again. So a job lays an invisible X window over the button, on a
// connection of its own, and asks that for clicks.
#ifndef COPPICE_ABORT_BUTTON_H
#define COPPICE_ABORT_BUTTON_H

#include <chrono>
#include <memory>

namespace coppice {

class AbortButton {
public:
  /// Always false outside the GUI's process. After a click it holds for all jobs until the GUI has
  /// come to rest, because one Apply updates a filter several times.
  bool Pressed();

private:
  struct Cover;

  std::chrono::steady_clock::time_point Start = std::chrono::steady_clock::now();
  std::shared_ptr<Cover> Laid;
};

} // namespace coppice

#endif
