// ParaView passes each output through a vtkPVPostFilter, which makes a shallow copy. For a masked
// grid that copy first walks all trees to derive VTK's "pure mask", which takes a hundred times as
// long as a threshold, and the copy then derives it anew if it is ever needed. It also makes a new
// object for each tree.
#ifndef COPPICE_POST_FILTER_H
#define COPPICE_POST_FILTER_H

class vtkInformationVector;

namespace coppice {

/// Has the post filters behind these outputs copy each grid without its mask and trees, and then
/// puts those back on both the grid and the copy.
void SpareMaskWalks(vtkInformationVector *outputs);

} // namespace coppice

#endif
