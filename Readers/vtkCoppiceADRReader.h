/**
 * @class vtkCoppiceADRReader
 * @brief Reads the samples of a partition database as vertices, by priority, box, time and
 * variable.
 */
#ifndef vtkCoppiceADRReader_h
#define vtkCoppiceADRReader_h

#include "CoppiceReadersModule.h"

#include <vtkDataArraySelection.h>
#include <vtkNew.h>
#include <vtkPolyDataAlgorithm.h>

#include <string>

class COPPICEREADERS_EXPORT vtkCoppiceADRReader : public vtkPolyDataAlgorithm {
public:
  static vtkCoppiceADRReader *New();
  vtkTypeMacro(vtkCoppiceADRReader, vtkPolyDataAlgorithm);

  vtkSetStdStringFromCharMacro(FileName);
  vtkGetCharFromStdStringMacro(FileName);
  vtkSetMacro(MinPriority, int);
  vtkGetMacro(MinPriority, int);

  /// All zero for no box.
  vtkSetVector6Macro(Bounds, double);
  vtkGetVector6Macro(Bounds, double);
  vtkDataArraySelection *GetPointArraySelection() { return this->PointArrays; }
  vtkMTimeType GetMTime() override;

protected:
  vtkCoppiceADRReader();

  int RequestInformation(vtkInformation *, vtkInformationVector **,
                         vtkInformationVector *) override;
  int RequestData(vtkInformation *, vtkInformationVector **, vtkInformationVector *) override;

private:
  vtkNew<vtkDataArraySelection> PointArrays;
  std::string FileName;
  int MinPriority = 0;
  double Bounds[6] = {0, 0, 0, 0, 0, 0};
};

#endif
