#include "vtkCoppiceRefinementInformation.h"

#include <vtkAlgorithm.h>
#include <vtkClientServerStream.h>
#include <vtkHyperTree.h>
#include <vtkHyperTreeGrid.h>
#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkCoppiceRefinementInformation);

void vtkCoppiceRefinementInformation::CopyFromObject(vtkObject *object) {
  auto *algorithm = vtkAlgorithm::SafeDownCast(object);
  auto *grid =
      vtkHyperTreeGrid::SafeDownCast(algorithm ? algorithm->GetOutputDataObject(0) : nullptr);
  if (!grid) {
    return;
  }
  vtkHyperTreeGrid::vtkHyperTreeGridIterator trees;
  grid->InitializeTreeIterator(trees);
  vtkIdType index = 0;
  while (vtkHyperTree *tree = trees.GetNextTree(index)) {
    double origin[3];
    double size[3];
    grid->GetLevelZeroOriginAndSizeFromIndex(index, origin, size);
    const auto cells = static_cast<double>(tree->GetNumberOfVertices());
    for (int axis = 0; axis < 3; ++axis) {
      this->Sums[axis] += cells * (origin[axis] + size[axis] / 2);
    }
    this->Sums[3] += cells;
  }
}

void vtkCoppiceRefinementInformation::AddInformation(vtkPVInformation *other) {
  const auto *more = SafeDownCast(other);
  for (int i = 0; more && i < 4; ++i) {
    this->Sums[i] += more->Sums[i];
  }
}

void vtkCoppiceRefinementInformation::CopyToStream(vtkClientServerStream *stream) {
  stream->Reset();
  *stream << vtkClientServerStream::Reply << vtkClientServerStream::InsertArray(this->Sums, 4)
          << vtkClientServerStream::End;
}

void vtkCoppiceRefinementInformation::CopyFromStream(const vtkClientServerStream *stream) {
  stream->GetArgument(0, 0, this->Sums, 4);
}
