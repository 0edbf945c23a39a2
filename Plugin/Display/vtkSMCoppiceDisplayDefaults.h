/**
 * @class vtkSMCoppiceDisplayDefaults
 * @brief How a new display of a HyperTreeGrid starts, if the grid comes from a Coppice item.
 *
 * It starts in Coppice Surface, whatever filters lie between. In the GUI, the first grid of a
 * pipeline also gets the colours and camera of FirstPicture.h, and later filters inherit the
 * colours. Scripts choose their own, and saved states do not pass through here.
 */
#ifndef vtkSMCoppiceDisplayDefaults_h
#define vtkSMCoppiceDisplayDefaults_h

#include "CoppiceDisplayModule.h"

#include <vtkSMProxyInitializationHelper.h>

class COPPICEDISPLAY_EXPORT vtkSMCoppiceDisplayDefaults : public vtkSMProxyInitializationHelper {
public:
  static vtkSMCoppiceDisplayDefaults *New();
  vtkTypeMacro(vtkSMCoppiceDisplayDefaults, vtkSMProxyInitializationHelper);

  /// Chooses the representation, before ParaView sets its own defaults.
  void PostInitializeProxy(vtkSMProxy *display, vtkPVXMLElement *, vtkMTimeType created) override;

  /// Chooses the first picture, after colours are inherited and before their range is set.
  void RegisterProxy(vtkSMProxy *display, vtkPVXMLElement *) override;

protected:
  vtkSMCoppiceDisplayDefaults() = default;
};

#endif
