/**
 * @class vtkCoppiceWriter
 * @brief Writes the visible part of a HyperTreeGrid, from all ranks, as one .htg or VTKHDF file.
 */
#ifndef vtkCoppiceWriter_h
#define vtkCoppiceWriter_h

#include "CoppiceReadersModule.h"

#include <vtkDataObjectAlgorithm.h>

#include <string>

namespace coppice {
class Job;
}
struct cop_writer;

class COPPICEREADERS_EXPORT vtkCoppiceWriter : public vtkDataObjectAlgorithm {
public:
  static vtkCoppiceWriter *New();
  vtkTypeMacro(vtkCoppiceWriter, vtkDataObjectAlgorithm);

  vtkSetStdStringFromCharMacro(FileName);
  vtkGetCharFromStdStringMacro(FileName);

  /// The deepest level to write; -1 for all.
  vtkSetMacro(Depth, int);
  vtkGetMacro(Depth, int);

  vtkSetMacro(WriteTimeSteps, bool);
  vtkGetMacro(WriteTimeSteps, bool);

  /// As in vtkXMLWriter: 0 is ASCII, 1 inline binary and 2 appended.
  vtkSetClampMacro(DataMode, int, 0, 2);
  vtkGetMacro(DataMode, int);

  /// A cop_codec.
  vtkSetMacro(CompressorType, int);
  vtkGetMacro(CompressorType, int);
  vtkSetMacro(CompressionLevel, int);
  vtkGetMacro(CompressionLevel, int);

  /// Collective. Updates the input and writes it. Returns 1 on success.
  int Write();

protected:
  vtkCoppiceWriter();

  int RequestDataObject(vtkInformation *, vtkInformationVector **, vtkInformationVector *) override;
  int RequestUpdateExtent(vtkInformation *, vtkInformationVector **,
                          vtkInformationVector *) override;
  int RequestData(vtkInformation *, vtkInformationVector **, vtkInformationVector *) override;

private:
  void WriteSteps(coppice::Job &job);
  void WriteInput(coppice::Job &job, cop_writer *writer);

  std::string FileName;
  int Depth = -1;
  bool WriteTimeSteps = false;
  int DataMode = 1;
  int CompressorType = 1;
  int CompressionLevel = 1;
  const double *Time = nullptr; ///< Of the step of a series that is being written.
  int Piece = 0;
};

#endif
