// Stock filters that fail on trees, and where Coppice knows what they were meant to give.
#ifndef COPPICE_REPLACEMENTS_H
#define COPPICE_REPLACEMENTS_H

#include <functional>

class vtkAlgorithm;

namespace coppice {

/// For a stock item that is about to run: changes a setting that would crash it on its grid.
/// Returns what changes that back, or nothing.
std::function<void()> ReplaceFatalSetting(vtkAlgorithm *item);

/// For a stock item that has just run: gives it a Coppice filter's result in place of a wrong one.
void ReplaceWrongResult(vtkAlgorithm *item);

} // namespace coppice

#endif
