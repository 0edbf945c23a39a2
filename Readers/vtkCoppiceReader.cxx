#include "vtkCoppiceReader.h"

#include "Stored/cop_load.h"

#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkCoppiceReader);

int vtkCoppiceReader::CanReadFile(const char *path) {
  return path && cop_load_recognize(path);
}

void vtkCoppiceReader::Summarize(cop_context *context, const char *path, vtkTypeInt64 step,
                                 bool timesOnly, cop_file_summary *summary) {
  cop_load_summarize(context, path, step, timesOnly, summary);
}

void vtkCoppiceReader::Read(cop_context *context, const char *path, const cop_read_options *options,
                            cop_dataset *dataset) {
  cop_load(context, path, options, dataset);
}
