/**
 * @class vtkSICoppiceUpdatedByView
 * @brief As the si_class of a property, leaves the updates of its representation to the view.
 *
 * When a state is loaded or a delete undone, ParaView updates the pipeline information of every
 * part of a display, shown or not. The parts that take no HyperTreeGrid then report an error. A
 * display that is made anew gets no such update, and needs none.
 */
#ifndef vtkSICoppiceUpdatedByView_h
#define vtkSICoppiceUpdatedByView_h

#include "CoppiceDisplayModule.h"

#include <vtkSIProperty.h>

class COPPICEDISPLAY_EXPORT vtkSICoppiceUpdatedByView : public vtkSIProperty {
public:
  static vtkSICoppiceUpdatedByView *New();
  vtkTypeMacro(vtkSICoppiceUpdatedByView, vtkSIProperty);

protected:
  vtkSICoppiceUpdatedByView() = default;

  bool ReadXMLAttributes(vtkSIProxy *proxy, vtkPVXMLElement *element) override;
};

#endif
