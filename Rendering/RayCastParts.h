// What a ray-cast representation holds, out of sight of ParaView's wrappers.
#ifndef COPPICE_RAY_CAST_PARTS_H
#define COPPICE_RAY_CAST_PARTS_H

#include "RayCastProp.h"
#include "VolumeTransfer.h"
#include "vtkCoppiceRayCastRepresentation.h"

#include <vtkScalarsToColors.h>
#include <vtkSmartPointer.h>

struct vtkCoppiceRayCastRepresentation::Parts {
  vtkNew<coppice::RayCastProp> Prop;
  vtkSmartPointer<vtkScalarsToColors> Colours;
  coppice::VolumeTransfer::Colour Solid{1, 1, 1};
  coppice::VolumeTransfer Transfer;
};

#endif
