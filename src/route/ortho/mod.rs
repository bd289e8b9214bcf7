//! Orthogonal edges: the pipeline of Hegemann and Wolff.
