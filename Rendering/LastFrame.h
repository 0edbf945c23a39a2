// The last frame that was cast, for a view that is drawn again although the rays would not change.
#ifndef COPPICE_LAST_FRAME_H
#define COPPICE_LAST_FRAME_H

#include "Bridge/Job.h"
#include "Volume/cop_rays.h"

#include <string>
#include <vector>

namespace coppice {

class LastFrame {
public:
  /// The bytes of values that have no padding and no pointers.
  template <typename... Values>
  static std::string KeyOf(const Values &...values) {
    std::string key;
    (key.append(reinterpret_cast<const char *>(&values), sizeof values), ...);
    return key;
  }

  /// Collective. Fills a frame whose depths are set: with the last one if all ranks have the key
  /// and the depths that they had then, and otherwise by `cast`.
  void Fill(Job &job, std::string key, cop_shot &frame, const std::function<void()> &cast);

  void Forget() { this->Key.clear(); }

private:
  std::string Key;
  std::vector<float> Depths; ///< As the cast left them.
  std::vector<uint8_t> Pixels;
};

} // namespace coppice

#endif
