// Stock filters that are wrong on trees, and that a Coppice filter does the same job as.
#ifndef COPPICE_REPLACEMENTS_H
#define COPPICE_REPLACEMENTS_H

class vtkAlgorithm;

namespace coppice {

/// For a stock item that has just run: gives it a Coppice filter's result in place of a wrong one.
void ReplaceWrongResult(vtkAlgorithm *item);

} // namespace coppice

#endif
