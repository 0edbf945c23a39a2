/**
 * @class vtkCoppiceCSVReader
 * @brief ParaView's CSV reader, except that it does not claim the info file of a RAMSES output.
 *
 * ParaView offers a file to each reader of its extension that does not refuse it, and its own CSV
 * reader refuses nothing. Reading is unchanged, so a script may still name this reader for any
 * file.
 */
#ifndef vtkCoppiceCSVReader_h
#define vtkCoppiceCSVReader_h

#include "CoppiceCSVModule.h"

#include <vtkDelimitedTextReader.h>

class COPPICECSV_EXPORT vtkCoppiceCSVReader : public vtkDelimitedTextReader {
public:
  static vtkCoppiceCSVReader *New();
  vtkTypeMacro(vtkCoppiceCSVReader, vtkDelimitedTextReader);

  int CanReadFile(const char *path);

protected:
  vtkCoppiceCSVReader() = default;
};

#endif
