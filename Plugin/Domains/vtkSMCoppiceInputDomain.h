/**
 * @class vtkSMCoppiceInputDomain
 * @brief Greys a menu item out for input that ParaView's own domains cannot tell from the right
 * one.
 *
 * In an InputProperty, with either attribute or both:
 *
 *     <CoppiceInputDomain name="needs" cell_arrays="Priority Measure" min_dimension="2" />
 *
 * The dimension is the number of axes along which the bounds are not flat. Only the GUI asks a
 * domain, so a script can still connect any input, and gets the filter's own error.
 */
#ifndef vtkSMCoppiceInputDomain_h
#define vtkSMCoppiceInputDomain_h

#include "CoppiceDomainsModule.h"

#include <vtkSMDomain.h>

#include <string>
#include <vector>

class vtkPVDataInformation;

class COPPICEDOMAINS_EXPORT vtkSMCoppiceInputDomain : public vtkSMDomain {
public:
  static vtkSMCoppiceInputDomain *New();
  vtkTypeMacro(vtkSMCoppiceInputDomain, vtkSMDomain);

  int IsInDomain(vtkSMProperty *property) override;

protected:
  vtkSMCoppiceInputDomain() = default;

  int ReadXMLAttributes(vtkSMProperty *property, vtkPVXMLElement *element) override;

private:
  bool Takes(vtkPVDataInformation *data) const;

  std::vector<std::string> CellArrays;
  int MinDimension = 0;
};

#endif
