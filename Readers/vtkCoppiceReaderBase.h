/**
 * @class vtkCoppiceReaderBase
 * @brief Base of the readers that load only the levels, the box and the arrays asked for.
 *
 * It makes time steps of a file series and of the times in a file. A limited load says so in
 * GetLoaded and in the field array "CoppiceLimitedLoad".
 */
#ifndef vtkCoppiceReaderBase_h
#define vtkCoppiceReaderBase_h

#include "CoppiceReadersModule.h"

#include <vtkDataObjectAlgorithm.h>

#include <memory>

struct cop_context;
struct cop_dataset;
struct cop_read_options;
struct cop_file_summary;

class COPPICEREADERS_EXPORT vtkCoppiceReaderBase : public vtkDataObjectAlgorithm {
public:
  vtkTypeMacro(vtkCoppiceReaderBase, vtkDataObjectAlgorithm);

  void AddFileName(const char *name);
  void RemoveAllFileNames();

  /// The deepest level to load; -1 for all.
  vtkSetMacro(Depth, int);
  vtkGetMacro(Depth, int);

  /// The box to load. All zero, or inverted on every axis, it is unset.
  vtkSetVector6Macro(Bounds, double);
  vtkGetVector6Macro(Bounds, double);

  int GetNumberOfCellArrays();
  const char *GetCellArrayName(int index);
  int GetCellArrayStatus(const char *name);
  void SetCellArrayStatus(const char *name, int status);
  void ClearCellArrayStatus();

  /// For the panel. They need only UpdateInformation.
  const char *GetContents();
  const char *GetCellsPerLevel();
  const char *GetFileBounds();
  const char *GetLoaded();
  double *GetWholeBounds() VTK_SIZEHINT(6);

  /// By this rank, in the last load.
  vtkGetMacro(BytesRead, vtkIdType);

protected:
  vtkCoppiceReaderBase();
  ~vtkCoppiceReaderBase() override;

  /// Describes step `step` of a file, on this rank alone. With `timesOnly` the rest may be left
  /// out.
  virtual void Summarize(cop_context *context, const char *path, vtkTypeInt64 step, bool timesOnly,
                         cop_file_summary *summary) = 0;

  /// The context has a comm if all ranks call this, each for its piece.
  virtual void Read(cop_context *context, const char *path, const cop_read_options *options,
                    cop_dataset *dataset) = 0;

  /// Modified, for a setting that changes what Summarize tells.
  void SummaryModified();

  int FillOutputPortInformation(int, vtkInformation *) override;
  int RequestInformation(vtkInformation *, vtkInformationVector **,
                         vtkInformationVector *) override;
  int RequestData(vtkInformation *, vtkInformationVector **, vtkInformationVector *) override;

private:
  void Survey();
  void SummarizeStep(vtkTypeInt64 file, vtkTypeInt64 step);
  cop_read_options Options();

  struct Internals;
  std::unique_ptr<Internals> State;
  int Depth = -1;
  double Bounds[6] = {0, 0, 0, 0, 0, 0};
  vtkIdType BytesRead = 0;
};

#endif
