// How Coppice learns that a stock item is connected to something.
//
// VTK's own list of an output's consumers keeps those that were deleted, so it cannot be followed.
// Instead, the input properties in ParaView's proxy definitions get vtkCoppiceInputProperty as
// their server-side class. That changes nothing for an item with no Coppice item before it.
#ifndef COPPICE_DEFINITIONS_H
#define COPPICE_DEFINITIONS_H

namespace coppice {

/// For the plugin's start: does so for filters, writers, the spreadsheet and the charts, in all
/// sessions and in those to come. It also has ParaView 5.11 offer Extract Selection for grids.
void WatchStockInputs();

} // namespace coppice

#endif
