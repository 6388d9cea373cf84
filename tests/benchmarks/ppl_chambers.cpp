// Counts the chambers that planes cut from the positive orthant, with the Parma Polyhedra Library.
// Reads the number of coordinates, then the planes. Prints the count and the seconds.
#include <chrono>
#include <iostream>
#include <ppl.hh>
#include <vector>

using namespace Parma_Polyhedra_Library;
using Planes = std::vector<const Constraint *>;

// A cone carries only the planes that still cut it.
long count(C_Polyhedron &cone, const Planes &planes) {
  Planes cutting;
  const Generator_System &rays = cone.minimized_generators();
  for (const Constraint *plane : planes) {
    bool above = false, below = false;
    for (const Generator &ray : rays) {
      int side = Scalar_Products::sign(*plane, ray);
      above |= side > 0, below |= side < 0;
      if (above && below) break;
    }
    if (above && below) cutting.push_back(plane);
  }
  if (cutting.empty()) return 1;
  Linear_Expression form(cutting.back()->expression());
  cutting.pop_back();
  C_Polyhedron other(cone);
  cone.add_constraint(form >= 0), other.add_constraint(form <= 0);
  return count(cone, cutting) + count(other, cutting);
}

int main() {
  unsigned size;
  std::cin >> size;
  std::vector<Constraint> given;
  for (mpz_class value; std::cin >> value;) {
    Linear_Expression form = value * Variable(0);
    for (unsigned j = 1; j < size && std::cin >> value; j++) form += value * Variable(j);
    given.push_back(form >= 0);
  }
  Planes planes;
  for (const Constraint &plane : given) planes.push_back(&plane);
  C_Polyhedron orthant(size);
  for (unsigned j = 0; j < size; j++) orthant.add_constraint(Variable(j) >= 0);
  auto start = std::chrono::steady_clock::now();
  long chambers = count(orthant, planes);
  std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
  std::cout << chambers << " " << time.count() << "\n";
}
