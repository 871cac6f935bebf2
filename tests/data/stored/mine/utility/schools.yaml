guidelines: {open: keep schools open, lives: prevent deaths}
source: invented for this test
scores:
  open: {0-4: 2, 5-19: 12, 20-64: 6, 65+: 1}
  lives: {0-4: 1, 5-19: 1, 20-64: 4, 65+: 20}
