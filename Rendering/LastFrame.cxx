#include "LastFrame.h"

#include <algorithm>

namespace coppice {

void LastFrame::Fill(Job &job, std::string key, cop_shot &frame,
                     const std::function<void()> &cast) {
  const size_t count = job.Ok() ? static_cast<size_t>(frame.size[0]) * frame.size[1] : 0;
  auto *pixels = reinterpret_cast<uint8_t *>(frame.pixels);
  key.append(reinterpret_cast<const char *>(frame.depths), count * sizeof *frame.depths);
  const bool changed = job.Any(key != this->Key);
  if (!job.Ok()) {
    return;
  }
  if (!changed) {
    std::copy(this->Depths.begin(), this->Depths.end(), frame.depths);
    std::copy(this->Pixels.begin(), this->Pixels.end(), pixels);
    return;
  }
  this->Forget();
  cast();
  if (job.Ok()) {
    this->Depths.assign(frame.depths, frame.depths + count);
    this->Pixels.assign(pixels, pixels + 4 * count);
    this->Key = std::move(key);
  }
}

} // namespace coppice
