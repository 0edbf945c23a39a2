/**
 * @class vtkCoppiceReader
 * @brief Reads a HyperTreeGrid from .htg, .phtg and VTKHDF files.
 */
#ifndef vtkCoppiceReader_h
#define vtkCoppiceReader_h

#include "vtkCoppiceReaderBase.h"

class COPPICEREADERS_EXPORT vtkCoppiceReader : public vtkCoppiceReaderBase {
public:
  static vtkCoppiceReader *New();
  vtkTypeMacro(vtkCoppiceReader, vtkCoppiceReaderBase);

  int CanReadFile(const char *path);

protected:
  vtkCoppiceReader() = default;

  void Summarize(cop_context *context, const char *path, vtkTypeInt64 step, bool timesOnly,
                 cop_file_summary *summary) override;
  void Read(cop_context *context, const char *path, const cop_read_options *options,
            cop_dataset *dataset) override;
};

#endif
