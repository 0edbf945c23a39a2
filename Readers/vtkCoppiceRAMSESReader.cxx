#include "vtkCoppiceRAMSESReader.h"

#include "RAMSES/cop_ramses.h"

#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkCoppiceRAMSESReader);

int vtkCoppiceRAMSESReader::CanReadFile(const char *path) {
  return path && cop_ramses_recognize(path);
}

void vtkCoppiceRAMSESReader::SetRootLevel(int level) {
  if (level != this->RootLevel) {
    this->RootLevel = level;
    this->SummaryModified();
  }
}

void vtkCoppiceRAMSESReader::Summarize(cop_context *context, const char *path, vtkTypeInt64,
                                       bool timesOnly, cop_file_summary *summary) {
  cop_ramses_summarize(context, path, this->RootLevel, timesOnly, summary);
}

void vtkCoppiceRAMSESReader::Read(cop_context *context, const char *path,
                                  const cop_read_options *options, cop_dataset *dataset) {
  cop_ramses_read(context, path, this->RootLevel, options, dataset);
}
