# Written by envyvax.inputs.generate_countries.
code: "AUS"
name: "Australia"
aliases: ["AU"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 1537000, "5-9": 1622000, "10-14": 1603000, "15-19": 1502000, "20-24": 1683000, "25-29": 1929000, "30-34": 1957000, "35-39": 1881000, "40-44": 1665000, "45-49": 1652000, "50-54": 1608000, "55-59": 1537000, "60-64": 1450000, "65-69": 1268000, "70-74": 1122000, "75-79": 815000, "80-84": 547000, "85-89": 327000, "90-94": 163000, "95-99": 48000, "100+": 6000}
