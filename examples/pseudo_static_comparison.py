"""Where does pseudo-static design stop being the safe side? Run: python examples/pseudo_static_comparison.py"""

import wallquake

METHODS = ("railway", "aashto", "eurocode8", "full")

print("Sliding factor Kc of a 6 m wall on gravel")
print(f"{'PGA, g':>8}{'history':>11}" + "".join(f"{method:>11}" for method in METHODS))
for pga in (0.1, 0.2, 0.3, 0.4):
    case = wallquake.make_case(height=6, foundation="gravel", pga=pga, engine="native")
    dynamic = wallquake.run(case).summary()["kc"]
    static = [wallquake.pseudo_static(case, pga, method).kc for method in METHODS]
    print(f"{pga:>8}{dynamic:>11.2f}" + "".join(f"{kc:>11.2f}" if kc else f"{'none':>11}" for kc in static))
