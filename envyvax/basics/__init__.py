"""What every room uses: errors and notes, checks and limits, arrays, ages and labels, kernels."""
