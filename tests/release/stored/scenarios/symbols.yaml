demand: {λ: 12, μ: 0.1}
prices: {water: 0.02, shortage: 1.2, health: 0.01}
k: 4
γ: 0.95
languages: en, hi
