#include "vtkSMCoppiceBoxDomain.h"

#include <vtkObjectFactory.h>
#include <vtkSMProperty.h>
#include <vtkSMProxySelectionModel.h>
#include <vtkSMSessionProxyManager.h>
#include <vtkSMUncheckedPropertyHelper.h>
#include <vtkSMViewProxy.h>

#include <algorithm>
#include <cmath>
#include <vector>

vtkStandardNewMacro(vtkSMCoppiceBoxDomain);

namespace {

using Numbers = std::vector<double>;

Numbers Edited(vtkSMProperty *property) {
  return vtkSMUncheckedPropertyHelper(property).GetDoubleArray();
}

double LongestSide(const Numbers &box) {
  return std::max({box[1] - box[0], box[3] - box[2], box[5] - box[4]});
}

/// The box that the reader loads.
Numbers Loaded(const Numbers &bounds, const Numbers &whole) {
  const bool inverted = bounds[0] > bounds[1] && bounds[2] > bounds[3] && bounds[4] > bounds[5];
  return inverted || bounds == Numbers(6, 0.0) ? whole : bounds;
}

/// The box that stands for `loaded`. It stays in sight, and is never flat: the widget would lose
/// its axes.
Numbers Drawn(Numbers loaded, const Numbers &whole) {
  const double reach = LongestSide(whole) > 0 ? LongestSide(whole) : 1;
  for (int i = 0; i < 6; ++i) {
    loaded[i] = std::fmin(std::fmax(loaded[i], whole[i & ~1] - reach), whole[i | 1] + reach);
  }
  const double margin = (LongestSide(loaded) > 0 ? LongestSide(loaded) : reach) / 50;
  for (int low = 0; low < 6; low += 2) {
    if (loaded[low + 1] <= loaded[low]) {
      loaded[low + 1] = loaded[low] + margin;
      loaded[low] -= margin;
    }
  }
  return loaded;
}

/// The widget draws itself again only when its own fields are edited.
void DrawWhileTyping(vtkSMProperty *bounds) {
  vtkSMProxy *reader = bounds->GetParent();
  if (vtkSMUncheckedPropertyHelper(reader, "DragBounds").GetAsInt() == 0 ||
      Edited(bounds) == vtkSMPropertyHelper(bounds).GetDoubleArray()) {
    return;
  }
  auto *active = reader->GetSessionProxyManager()->GetSelectionModel("ActiveView");
  if (auto *view = vtkSMViewProxy::SafeDownCast(active ? active->GetCurrentProxy() : nullptr)) {
    view->StillRender();
  }
}

} // namespace

void vtkSMCoppiceBoxDomain::Update(vtkSMProperty *changed) {
  vtkSMProperty *bounds = this->GetRequiredProperty("Bounds");
  vtkSMProperty *whole = this->GetRequiredProperty("Whole");
  vtkSMProperty *corner = this->GetRequiredProperty("Corner");
  vtkSMProperty *size = this->GetRequiredProperty("Size");
  if (this->Updating || !bounds || !whole || !corner || !size || Edited(bounds).size() != 6 ||
      Edited(whole).size() != 6 || Edited(corner).size() != 3 || Edited(size).size() != 3) {
    return;
  }
  this->Updating = true;
  if (changed == corner || changed == size) {
    this->EditBounds();
  } else {
    this->MoveBox();
    DrawWhileTyping(bounds);
  }
  this->Updating = false;
}

void vtkSMCoppiceBoxDomain::MoveBox() {
  const Numbers whole = Edited(this->GetRequiredProperty("Whole"));
  const Numbers box = Drawn(Loaded(Edited(this->GetRequiredProperty("Bounds")), whole), whole);
  const double corner[3] = {box[0], box[2], box[4]};
  const double size[3] = {box[1] - box[0], box[3] - box[2], box[5] - box[4]};
  vtkSMPropertyHelper(this->GetRequiredProperty("Corner")).Set(corner, 3);
  vtkSMPropertyHelper(this->GetRequiredProperty("Size")).Set(size, 3);
}

void vtkSMCoppiceBoxDomain::EditBounds() {
  const Numbers whole = Edited(this->GetRequiredProperty("Whole"));
  const Numbers corner = Edited(this->GetRequiredProperty("Corner"));
  const Numbers size = Edited(this->GetRequiredProperty("Size"));
  Numbers bounds = Loaded(Edited(this->GetRequiredProperty("Bounds")), whole);
  const Numbers before = Drawn(bounds, whole);
  bool moved = false;
  for (int i = 0; i < 6; ++i) {
    // A face that has not moved keeps its number, free of the widget's rounding.
    const double ends[2] = {corner[i / 2], corner[i / 2] + size[i / 2]};
    const double face = i % 2 ? std::max(ends[0], ends[1]) : std::min(ends[0], ends[1]);
    if (std::abs(face - before[i]) > 1e-13 * (std::abs(ends[0]) + std::abs(ends[1]))) {
      bounds[i] = face;
      moved = true;
    }
  }
  if (moved) {
    vtkSMUncheckedPropertyHelper(this->GetRequiredProperty("Bounds")).Set(bounds.data(), 6);
  }
}
