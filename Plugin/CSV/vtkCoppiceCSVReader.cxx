#include "vtkCoppiceCSVReader.h"

#include "vtkCoppiceRAMSESReader.h"

#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtksys/RegularExpression.hxx>

vtkStandardNewMacro(vtkCoppiceCSVReader);

int vtkCoppiceCSVReader::CanReadFile(const char *path) {
  // The patterns of RAMSES.xml: a file of another name is not offered to the RAMSES reader.
  vtksys::RegularExpression infoFile(R"((info_[^/\]*\.(txt|TXT)|INFO_[^/\]*\.TXT)$)");
  return !(path && infoFile.find(path) && vtkNew<vtkCoppiceRAMSESReader>()->CanReadFile(path));
}
