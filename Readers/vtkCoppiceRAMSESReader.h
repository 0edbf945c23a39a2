/**
 * @class vtkCoppiceRAMSESReader
 * @brief Reads a RAMSES output, given its info_NNNNN.txt, as a HyperTreeGrid.
 */
#ifndef vtkCoppiceRAMSESReader_h
#define vtkCoppiceRAMSESReader_h

#include "vtkCoppiceReaderBase.h"

class COPPICEREADERS_EXPORT vtkCoppiceRAMSESReader : public vtkCoppiceReaderBase {
public:
  static vtkCoppiceRAMSESReader *New();
  vtkTypeMacro(vtkCoppiceRAMSESReader, vtkCoppiceReaderBase);

  int CanReadFile(const char *path);

  /// The RAMSES level whose cells are the roots; 0 lets the reader choose.
  void SetRootLevel(int level);
  vtkGetMacro(RootLevel, int);

protected:
  vtkCoppiceRAMSESReader() = default;

  void Summarize(cop_context *context, const char *path, vtkTypeInt64 step, bool timesOnly,
                 cop_file_summary *summary) override;
  void Read(cop_context *context, const char *path, const cop_read_options *options,
            cop_dataset *dataset) override;

private:
  int RootLevel = 0;
};

#endif
