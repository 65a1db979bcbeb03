"""The names of the result fields, and the kinds by which their errors are measured."""

METHOD_FIELDS = ("u", "v", "w", "Nx", "Ns", "Nxs", "Mx", "Ms", "Mxs", "Qx", "Qs")
FIELDS = ("u", "v", "w", "uy", "uz", "Nx", "Ns", "Nxs", "Mx", "Ms", "Mxs", "Qx", "Qs")
BEAM_FORCES = ("N", "My", "Mz", "T", "Vy", "Vz")
RING_FORCES = ("N", "M", "M_out", "T")

KINDS = {
    "displacement": ("u", "v", "w", "uy", "uz"),
    "force": ("Nx", "Ns", "Nxs", "Qx", "Qs"),
    "moment": ("Mx", "Ms", "Mxs"),
}
