// How Coppice learns that a stock item is connected to something.
//
// VTK's own list of an output's consumers keeps those that were deleted, so it cannot be followed.
// Instead, the input properties in ParaView's proxy definitions get vtkCoppiceInputProperty as
// their server-side class. That changes nothing for an item with no Coppice item before it.
#ifndef COPPICE_DEFINITIONS_H
#define COPPICE_DEFINITIONS_H

namespace coppice {

/// For the plugin's start: does so for filters and writers, in all sessions and in those to come.
/// It also has Extract Selection offered for grids, as it is from ParaView 5.12 on.
void WatchFilterInputs();

/// Does so for the spreadsheet and the charts. They exist on the client too, which copies the
/// server's definitions and may lack the plugin, so this waits for the first Coppice algorithm.
void WatchViewInputs();

} // namespace coppice

#endif
