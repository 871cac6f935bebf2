source: Ribeiro de Almeida, Hirata Sanches and Goldman, PNAS Nexus 3(3), pgae087 (2024)
guidelines: {A: transmission, B: severity}
scores:
  A: {0-14: 12, 15-24: 16, 25-64: 4, 65+: 1}
  B: {0-14: 1, 15-24: 2, 25-64: 7, 65+: 23}
