"""The built-in methods pass the suite that plugin authors run."""

from cylshell.testing import Conformance

# Donnell's equations drop the transverse shear's part in tangential equilibrium, so reactions miss a little.
DONNELL_IMBALANCE = 0.1


class TestAnalyticalStrip(Conformance):
    method = "analytical-strip"
    max_examples = 12


class TestGeneralStrip(Conformance):
    method = "general-strip"
    max_examples = 4


class TestVlasov(Conformance):
    method = "vlasov"
    imbalance = DONNELL_IMBALANCE


class TestFourierDistribution(Conformance):
    method = "fourier-distribution"
    imbalance = DONNELL_IMBALANCE
