/**
 * @class vtkCoppiceADRCameras
 * @brief Clusters a priority tree's deepest leaves. Port 0 has the clusters' boxes and port 1 a
 * table of cameras, both on rank 0.
 */
#ifndef vtkCoppiceADRCameras_h
#define vtkCoppiceADRCameras_h

#include "vtkCoppiceAlgorithm.h"

class COPPICEFILTERS_EXPORT vtkCoppiceADRCameras : public vtkCoppiceAlgorithm {
public:
  static vtkCoppiceADRCameras *New();
  vtkTypeMacro(vtkCoppiceADRCameras, vtkCoppiceAlgorithm);

  vtkSetMacro(Clusters, int);
  vtkGetMacro(Clusters, int);
  vtkSetMacro(MinPriority, int);
  vtkGetMacro(MinPriority, int);
  vtkSetMacro(Seed, int);
  vtkGetMacro(Seed, int);
  vtkSetMacro(ViewAngle, double);
  vtkGetMacro(ViewAngle, double);
  vtkSetVector3Macro(Direction, double);
  vtkGetVector3Macro(Direction, double);

protected:
  vtkCoppiceADRCameras();

  int RequestDataObject(vtkInformation *, vtkInformationVector **, vtkInformationVector *) override;
  int RequestData(vtkInformation *, vtkInformationVector **, vtkInformationVector *) override;

private:
  int Clusters = 4;
  int MinPriority = -1;
  int Seed = 0;
  double ViewAngle = 30;
  double Direction[3] = {0, 0, 0};
};

#endif
