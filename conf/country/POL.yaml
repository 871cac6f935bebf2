# Written by envyvax.inputs.generate_countries.
code: "POL"
name: "Poland"
aliases: ["PL"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 1908000, "5-9": 1904000, "10-14": 2075000, "15-19": 1808000, "20-24": 1946000, "25-29": 2350000, "30-34": 2779000, "35-39": 3207000, "40-44": 3095000, "45-49": 2761000, "50-54": 2309000, "55-59": 2307000, "60-64": 2643000, "65-69": 2531000, "70-74": 1967000, "75-79": 1051000, "80-84": 856000, "85-89": 529000, "90-94": 228000, "95-99": 49000, "100+": 4000}
