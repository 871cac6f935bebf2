# Written by envyvax.inputs.generate_countries.
code: "MAR"
name: "Morocco"
aliases: ["MA"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 3285000, "5-9": 3420000, "10-14": 3250000, "15-19": 3005000, "20-24": 2896000, "25-29": 2872000, "30-34": 2856000, "35-39": 2754000, "40-44": 2505000, "45-49": 2239000, "50-54": 1967000, "55-59": 1759000, "60-64": 1515000, "65-69": 1183000, "70-74": 763000, "75-79": 453000, "80-84": 233000, "85-89": 93000, "90-94": 25000, "95-99": 3000, "100+": 0}
